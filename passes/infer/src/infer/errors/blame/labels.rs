//! What is said of a suspect: the type that it has, and the type that would mend the program.

use garter_ir::core::Kind;
use garter_ir::{Mark, OrderedSet, types::Type};

use super::code::{Code, INNER};
use super::suspects::{Fault, Search, Suspect};
use super::trial::Reach;
use crate::infer::errors::origin::{Holder, first_difference, part_at};
use crate::infer::errors::phrases::{Form, Phrase, Role};
use crate::infer::errors::words::{Words, count, is_equality, subject};

/// Origins are looked for in so many of the steps that are nearest to the clash.
const MOST_STEPS_NOTED: usize = 50;
/// A label lists so many types.
const MOST_LISTED: usize = 5;

/// The mark on the likeliest suspect, and then those on the origins of its two types.
pub fn accuse<'p, 'a>(
    search: &mut Search<'_, 'p, 'a>,
    suspect: &Suspect<'p, 'a>,
    suspects: &[Suspect<'p, 'a>],
) -> Vec<Mark> {
    let (phrase, parts) = (suspect.phrase, search.phrases.operands(suspect.phrase));
    // A match is explained by the types of its value, and a call by those of its function.
    let first = suspects.iter().find(|it| Some(&it.phrase.index) == phrase.parts.first());
    let first = first.filter(|it| it.misfit.is_some() && suspect.fault != Fault::Type);
    let first = first.filter(|_| suspect.fault == Fault::Patterns || phrase.form == Form::Call);
    let witness = first.unwrap_or(suspect);

    // Its trial is made again, this time with the notes that can tell of origins.
    let hole = if witness.has_one_type { Code::Blank } else { Code::Hole };
    let code = match witness.fault {
        Fault::Type | Fault::Use => hole.call([Code::Old(witness.phrase)]),
        Fault::Operation | Fault::Parts => hole.call(parts.iter().copied().map(Code::Old)),
        Fault::Patterns | Fault::Cases | Fault::Unclear => Code::Hole,
    };
    let steps = search.steps.iter().copied().take(MOST_STEPS_NOTED).collect();
    let Some(outcome) = search.run(witness.phrase, &code, Reach::Also(&steps)) else {
        return vec![mention(search, suspect)];
    };
    let (inferrer, words) = (&outcome.inferrer, &Words::new(&outcome.inferrer, &[]));
    let type_of = |label| inferrer.notes.types.get(&label).copied().unwrap_or(Type::named("…"));
    let (has, wanted) = (type_of(INNER), type_of(witness.phrase.expr.label));

    let label = match (suspect.fault, first) {
        (Fault::Type, _) => words.complaint(phrase, wanted, has),
        (Fault::Use, _) if matches!(inferrer.subst.head(wanted), Type::Var(_)) => {
            format!("this use of {} does not fit the others", words.this(phrase))
        }
        (Fault::Use, _) => {
            format!(
                "here {} {}, which does not fit its other uses",
                words.this(phrase),
                words.has(wanted)
            )
        }
        (Fault::Patterns, Some(value)) => {
            let (wanted, this) = (words.wanted(wanted), subject(value.phrase.expr, "the value"));
            format!("the patterns of this match need {wanted}, but {this} {}", words.has(has))
        }
        (Fault::Patterns, None) => "the patterns of this match do not fit its value".into(),
        (_, Some(callee)) => call(search, words, phrase, callee.phrase, (has, wanted)),
        (Fault::Operation, _) => {
            let given = Vec::from_iter(parts.iter().map(|part| type_of(part.expr.label)));
            operation(search, words, phrase, &given, wanted)
        }
        (Fault::Cases, _) => "the cases of this match do not have one type".into(),
        (Fault::Parts | Fault::Unclear, _) => {
            format!("the parts of {} do not fit together", noun(phrase))
        }
    };

    let mut marks = vec![Mark { place: phrase.expr.place, label }];
    let now = inferrer.subst.as_of(inferrer.subst.assignments().len());
    if let Some(path) = witness.misfit.and_then(|_| first_difference(&now, wanted, has)) {
        let inner = search.lexicon.inner(witness.phrase);
        for (expr, type_) in [(witness.phrase.expr, wanted), (inner, has)] {
            let origin = inferrer.origin(Holder::Expr(expr), path.clone());
            let mark = origin.map(|origin| words.origin(origin, part_at(&now, type_, &path)));
            // The phrase's own label has said enough of what is inside it.
            let said = if phrase.form == Form::Match { witness.phrase } else { phrase };
            marks.extend(mark.filter(|mark| !said.expr.place.holds(mark.place)));
        }
    }
    marks
}

/// Says what is wrong with a call whose function has one type, and would need another.
fn call<'a>(
    search: &Search,
    words: &Words<'_, 'a>,
    phrase: &Phrase,
    callee: &Phrase,
    (has, wanted): (Type<'a>, Type<'a>),
) -> String {
    let (subst, arguments) = (&words.inferrer.subst, phrase.parts.len() - 1);
    let (mut takes, mut given, mut rest) = (vec![], vec![], (has, wanted));
    let (this, mut round) = (subject(callee.expr, "the function"), phrase.expr);
    while let (Kind::Call(inner, _), true) = (round.kind, round.label != callee.expr.label) {
        match (subst.head(rest.0), subst.head(rest.1)) {
            (Type::Function(these, &this), Type::Function(those, &that))
                if these.len() == those.len() =>
            {
                takes.extend(these);
                given.extend(those);
                (rest, round) = ((this, that), inner);
            }
            (Type::Function(these, _), Type::Function(those, _)) if takes.is_empty() => {
                let takes = count(these.len(), "argument");
                return format!("{this} takes {takes} in one call, but is given {}", those.len());
            }
            (Type::Var(_) | Type::Function(..), _) => break,
            _ if round.label == phrase.expr.label => {
                let this = match callee.form {
                    Form::Literal => format!("`{}`", search.lexicon.source(callee.expr.place)),
                    _ => subject(callee.expr, "the value"),
                };
                return format!("{this} {}, but it is called", words.has(has));
            }
            _ => {
                let takes = count(takes.len(), "argument");
                return format!("{this} takes {takes}, but is given {arguments}");
            }
        }
    }
    let (takes_text, given_text) = (listed(words, &takes), listed(words, &given));
    match given.len() == arguments && takes_text != given_text {
        true => format!("{this} takes {takes_text}, but is given {given_text}"),
        false => format!("{this} {}, but this call needs {}", words.has(has), words.wanted(wanted)),
    }
}

/// Says what is wrong with an operation whose parts have the types `given`.
fn operation<'a>(
    search: &Search<'_, '_, 'a>,
    words: &Words<'_, 'a>,
    phrase: &Phrase,
    given: &[Type<'a>],
    wanted: Type<'a>,
) -> String {
    let has_rest = words.phrases.parts(phrase).iter().any(|it| matches!(it.role, Role::Rest));
    let all = listed(words, given);
    match (phrase.form, given) {
        (Form::Operator(symbol), _) if is_equality(symbol) => {
            format!("`{symbol}` needs two sides of one type, but is given {all}")
        }
        (Form::Operator(symbol @ ("[0]" | "[1]")), _) => {
            format!("`{symbol}` needs a pair, but is given {all}")
        }
        (Form::Operator(symbol), _) => match search.lexicon.scheme(symbol) {
            Some(Type::Function(takes, _)) if takes.len() <= given.len() => {
                format!("`{symbol}` takes {}, but is given {all}", listed(words, takes))
            }
            _ => format!("`{symbol}` does not take {all}"),
        },
        (Form::List, [elements @ .., rest]) if has_rest => {
            let (elements, rest) = (listed(words, elements), words.show(*rest));
            format!("this puts {elements} in front of {rest}, which must be a list of the same")
        }
        (Form::List, _) => {
            let types = OrderedSet::from_iter(given.iter().map(|&type_| words.show(type_)));
            let types = Vec::from_iter(types.into_iter().take(MOST_LISTED)).join(" and ");
            format!("the elements of a list have one type, but these have {types}")
        }
        (Form::If, [_, branches @ ..]) => {
            format!("the branches need one type, but have {}", listed(words, branches))
        }
        (Form::Call, [function, arguments @ ..]) => {
            let (function, arguments) = (words.show(*function), listed(words, arguments));
            format!("this call of a function of type {function} does not fit, with {arguments}")
        }
        _ => format!("{} has {all}, but {} is needed", noun(phrase), words.wanted(wanted)),
    }
}

/// The mark on a rival.
pub fn mention<'a>(search: &Search<'_, '_, 'a>, rival: &Suspect<'_, 'a>) -> Mark {
    let phrase = rival.phrase;
    let what = match (rival.misfit, rival.fault) {
        (Some(misfit), _) => {
            // Its types are of another trial, so no substitution may be applied to them.
            let blank = search.trials.inferrer(&[]);
            let words = Words::new(&blank, &[]);
            let (has, wanted) = (words.has(misfit.has), words.wanted(misfit.wanted));
            let this = subject(phrase.expr, "this");
            format!("{this} {has}, not {}", wanted.trim_start_matches("the type "))
        }
        (_, Fault::Patterns) => "the patterns of this match".into(),
        _ => noun(phrase),
    };
    Mark { place: phrase.expr.place, label: format!("another suspect: {what}") }
}

/// `Int and Bool`
fn listed<'a>(words: &Words<'_, 'a>, types: &[Type<'a>]) -> String {
    let shown = types.iter().take(MOST_LISTED).map(|&type_| words.show(type_));
    let more = (types.len() > MOST_LISTED).then(|| "more".into());
    if types.is_empty() {
        "nothing".into()
    } else {
        Vec::from_iter(shown.chain(more)).join(" and ")
    }
}

fn noun(phrase: &Phrase) -> String {
    match phrase.form {
        Form::Name(name) => format!("this use of `{}`", name.stem()),
        Form::Operator(symbol) => format!("this `{symbol}`"),
        Form::Pair => "this pair".into(),
        Form::List => "this list".into(),
        Form::Call => "this call".into(),
        Form::If => "this `if`".into(),
        Form::Match => "this match".into(),
        _ => "this".into(),
    }
}
