//! FILE is not what it was taken for, so a message about its first token would mislead.

use std::{cmp::Reverse, path::Path};

use garter_ir::syntax::Expr;
use garter_ir::{Arenas, Diagnostic, Header, Language, Position};
use garter_parse::{Claim, Script};

use super::names::LANGUAGES;
use crate::{Compilation, Failure, Host, script};

/// No longer text is read again, to guess at its language.
const LONGEST_TRIED: usize = 1 << 20;
const MOST_TESTS_TRIED: usize = 200;

/// Refuses what a word processor saved, as TextEdit does by default.
pub(super) fn refuse_rich_text(name: &str, text: &str) -> Result<(), Failure> {
    if !text.starts_with("{\\rtf") {
        return Ok(());
    }
    Err(Failure::Input(format!("{name}: this is rich text (RTF): save it as plain text")))
}

/// Refuses a text that is Garter only by default, and plainly something else.
pub(super) fn refuse_what_is_not_garter(
    host: &dyn Host,
    path: &str,
    header: &Header,
) -> Result<(), Failure> {
    let text = &header.sources[0].text;
    if text.len() > LONGEST_TRIED {
        return Ok(());
    }
    let arena = Arenas::default();
    let parsed = Compilation::new(&arena, header.clone()).step();
    let Err(Failure::Refused { diagnostics: mut faults, .. }) = parsed else { return Ok(()) };
    let elsa = || {
        is_meant_for_elsa(path, text).then(|| "if this is Elsa, `garterc reduce` checks it".into())
    };
    let note =
        text_dump(host, path).or_else(elsa).or_else(|| other_language(path, text, &faults[0]));
    let Some(note) = note else { return Ok(()) };
    faults[0].notes.push(note);
    Err(Failure::refused(header, faults))
}

/// `--dump-after all` leaves each text beside its dump.
fn text_dump(host: &dyn Host, path: &str) -> Option<String> {
    let dumps = ["ron", "json"].map(|ending| Path::new(path).with_extension(ending));
    let dump = dumps.iter().find(|dump| path.ends_with(".txt") && host.find(dump).is_some())?;
    Some(format!("the text of a dump is only for reading: edit and run {}", dump.display()))
}

/// Whether a text that is no program has Elsa's ending, or one of its `eval`s.
pub fn is_meant_for_elsa(path: &str, text: &str) -> bool {
    let has_a_step = ["=a>", "=b>", "=d>", "=*>", "=~>"].iter().any(|arrow| text.contains(arrow));
    let is_read =
        || garter_ir::with_own_names(|| garter_parse::read_elsa(&Arenas::default(), text).is_ok());
    let has_a_claim = text.contains("eval") || text.contains("conf");
    super::names::ending(path) == "lc" || has_a_claim && (has_a_step || is_read())
}

/// Names the language that reads the text best. One with faults in it must also look foreign, and
/// be read further than Garter did.
fn other_language(path: &str, text: &str, garters: &Diagnostic) -> Option<String> {
    // Any row of words is a series of S-expressions, and many of those are applications in Nano.
    let may_be_a_script = text.trim_start().starts_with(['(', ';']);
    let forms = ["(define ", "(val ", "(val-rec ", "(check-"];
    let has_forms = may_be_a_script && forms.iter().any(|form| text.contains(form));
    let may_be = |it| if script::LANGUAGES.contains(&it) { may_be_a_script } else { !has_forms };
    let looks_foreign = has_forms
        || ["\\", "λ", "{-"].iter().any(|sign| text.contains(sign))
        || ["hs", "ml", "sml", "scm", "ss", "rkt", "lisp"].contains(&&*super::names::ending(path));
    let others = LANGUAGES.iter().filter(|row| row.0 != Language::Garter && may_be(row.0));
    let (misfit, (_, name, ending)) =
        others.map(|row| (misfit(row.0, text), row)).min_by_key(|it| it.0)?;
    let is_likely = match misfit {
        Misfit::Names(count) => count == 0 || looks_foreign,
        Misfit::Forms(_) => has_forms,
        Misfit::Stuck(Reverse(at)) => looks_foreign && at > garters.place.end,
    };
    is_likely.then(|| format!(
        "this was read as Garter; if it is not, add `--lang {name}`, or end the file's name in `.{ending}`"
    ))
}

/// How badly a text fits a language, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Misfit {
    /// It is read, with so many faults of names.
    Names(usize),
    /// So many S-expressions are malformed.
    Forms(usize),
    /// The reader gets this far.
    Stuck(Reverse<Position>),
}

fn misfit(language: Language, text: &str) -> Misfit {
    let (arena, header) = (&Arenas::default(), &Header::new(language, "", text));
    let faults =
        |program| garter_parse::label(arena, &program, language).err().map_or(0, |it| it.len());
    let in_tests = |script: Script<'_>| {
        let claimed = script
            .tests
            .iter()
            .flat_map(|test| expressions(&test.claim).into_iter().map(move |it| (test, it)));
        let count = |(test, expr)| {
            let arena = &Arenas::default();
            let labelled = script
                .around(arena, test, expr)
                .and_then(|it| garter_parse::label(arena, &it, language));
            labelled.err().map_or(0, |it| it.len())
        };
        claimed.take(MOST_TESTS_TRIED).map(count).sum()
    };
    match garter_parse::parse(arena, header) {
        Ok(program) => {
            Misfit::Names(faults(program) + script::read(arena, header).map_or(0, in_tests))
        }
        Err(faults) if script::LANGUAGES.contains(&language) => Misfit::Forms(faults.len()),
        Err(faults) => Misfit::Stuck(Reverse(faults[0].place.start)),
    }
}

fn expressions<'a>(claim: &Claim<'a>) -> Vec<Expr<'a>> {
    match *claim {
        Claim::Equal(actual, expected) => vec![actual, expected],
        Claim::Error(it)
        | Claim::Type(it, _)
        | Claim::PrincipalType(it, _)
        | Claim::TypeError(it) => vec![it],
        Claim::Holds | Claim::Fails(_) => vec![],
    }
}
