//! Reads terms and substitutions, in whichever notation they are written.

use std::ops::Range;

use garter_ir::Notation::{Garter, Lambda, Nano, Prolog, Scheme, Slides};
use garter_ir::{Arenas, Diagnostic, Notation, Place, Position, types::Type};
use garter_parse::read_type;

use super::TermFault;
use crate::printer::quoted;

/// What may stand between a variable and its type in a substitution.
const SIGNS: [&str; 4] = [":=", "/", "↦", "|->"];

/// A stretch of one of the command's arguments.
#[derive(Clone)]
pub(super) struct Piece<'t> {
    argument: usize,
    whole: &'t str,
    range: Range<usize>,
}

impl<'t> Piece<'t> {
    pub fn whole(argument: usize, whole: &'t str) -> Self {
        Piece { argument, whole, range: 0..whole.len() }.part(0..whole.len())
    }

    /// Blames all of this piece.
    pub fn fault(&self, message: &str, hint: &str) -> TermFault {
        let [start, end] = [self.range.start, self.range.end].map(|at| self.position(at));
        let place = Place { source: 0, start, end };
        TermFault::Unreadable(self.argument, Diagnostic::new(place, message).hint(hint).into())
    }

    fn text(&self) -> &'t str {
        &self.whole[self.range.clone()]
    }

    /// Some of its text, without the spaces around that.
    fn part(&self, range: Range<usize>) -> Self {
        let text = self.text()[range.clone()].trim_end();
        let end = self.range.start + range.start + text.len();
        Piece { range: end - text.trim_start().len()..end, ..*self }
    }

    fn position(&self, at: usize) -> Position {
        self.whole[..at].chars().fold(Place::START.start, |Position { line, column }, letter| {
            match letter {
                '\n' => Position { line: line + 1, column: 1 },
                _ => Position { line, column: column + 1 },
            }
        })
    }

    /// The same text with spaces for what comes before it, so that places in it are the argument's.
    fn in_place(&self) -> String {
        let before = self.whole[..self.range.start].chars();
        before
            .map(|letter| if letter == '\n' { letter } else { ' ' })
            .chain(self.text().chars())
            .collect()
    }
}

/// The variables and types of `[a := Int, b / c -> c]`, in turn.
pub(super) fn entries(substitution: Piece) -> Result<Vec<Piece>, TermFault> {
    let example = "write it as `[a := Int, b := Bool]` or `[a / Int]`";
    let text = substitution.text();
    let inside = match text.as_bytes() {
        [b'[', .., b']'] | [b'{', .., b'}'] => substitution.part(1..text.len() - 1),
        _ => return Err(substitution.fault("a substitution stands in square brackets", example)),
    };
    // No type has a sign in it. Types do have commas, but a variable has none.
    let (text, mut pieces, mut start) = (inside.text(), vec![], 0);
    for (at, _) in text.char_indices() {
        let Some(sign) = SIGNS.iter().find(|sign| text[at..].starts_with(**sign)) else { continue };
        if !pieces.is_empty() {
            let Some(comma) = text[start..at].rfind(',') else {
                return Err(inside
                    .part(start..at)
                    .fault("a comma is missing between two entries", example));
            };
            pieces.push(inside.part(start..start + comma));
            start += comma + 1;
        }
        pieces.push(inside.part(start..at));
        start = at + sign.len();
    }
    match (pieces.is_empty(), text.is_empty()) {
        (true, false) => return Err(inside.fault("this entry has no `:=`", example)),
        (false, _) => pieces.push(inside.part(start..text.len())),
        (true, true) => {}
    }
    Ok(pieces)
}

/// Reads all the pieces in `notation`, or else in the first that can read them.
pub(super) fn read_all<'a>(
    arena: &'a Arenas<'a>,
    notation: Option<Notation>,
    pieces: &[Piece],
) -> Result<(Notation, Vec<Type<'a>>), TermFault> {
    // The slides would turn the user's `'a` into `α`.
    let has_quotes = pieces.iter().any(|piece| piece.text().contains('\''));
    let nano_ml =
        [&[Scheme][..], if has_quotes { &[Scheme] } else { &[Slides] }, &[Scheme, Slides]];
    let chosen = notation.as_slice();
    let mut candidates = match notation {
        Some(Scheme | Slides) => nano_ml.to_vec(),
        Some(_) => vec![chosen],
        None => [&[&[Garter][..], &[Nano]][..], &nano_ml, &[&[Lambda], &[Prolog]]].concat(),
    };
    if pieces.iter().any(|piece| has_bare_capital(piece.text())) {
        candidates.sort_by_key(|spellings| spellings != &[Prolog]);
    }
    // If none can, the one that got furthest was probably meant.
    let mut furthest: Option<(usize, Position, Notation)> = None;
    for spellings in candidates {
        let read = |(index, piece): (usize, &Piece)| {
            let attempts =
                spellings.iter().map(|&spelling| read_type(arena, spelling, piece.text()));
            let attempt =
                attempts.reduce(|first, second| if second.is_ok() { second } else { first });
            attempt.expect("there is a spelling").map_err(|fault| (index, fault.place.start))
        };
        match pieces.iter().enumerate().map(read).collect::<Result<Vec<_>, _>>() {
            Ok(terms) if spellings.len() == 1 => return Ok((spellings[0], terms)),
            Ok(terms) => {
                return Ok((
                    Scheme,
                    terms.into_iter().map(|term| with_quotes(arena, term)).collect(),
                ));
            }
            Err((index, at)) if furthest.is_none_or(|best| (index, at) > (best.0, best.1)) => {
                furthest = Some((index, at, spellings[0]));
            }
            Err(_) => {}
        }
    }
    let (index, _, likeliest) = furthest.expect("there is a notation");
    let piece = &pieces[index];
    let mut fault = read_type(arena, likeliest, &piece.in_place()).expect_err("it failed before");
    if notation.is_none() {
        fault = fault.note("no one notation reads all the terms; `--lang` chooses one");
    }
    Err(TermFault::Unreadable(piece.argument, Box::new(fault)))
}

/// The type with `'a` for each `α`, so that the two are one variable.
fn with_quotes<'a>(arena: &'a Arenas<'a>, type_: Type<'a>) -> Type<'a> {
    match type_ {
        Type::Var(variable) => Type::Var(quoted(variable)),
        Type::Forall(bound, body) => Type::Forall(
            arena.list(bound.iter().copied().map(quoted)),
            arena.node(with_quotes(arena, *body)),
        ),
        _ => type_.map_parts(arena, |part| with_quotes(arena, part)),
    }
}

/// Whether a capitalized name stands alone that is no type's, and so is Prolog's variable.
fn has_bare_capital(text: &str) -> bool {
    let in_a_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    text.split_inclusive(|letter| !in_a_name(letter)).any(|word| {
        let name = word.trim_end_matches(|letter| !in_a_name(letter));
        name.starts_with(char::is_uppercase)
            && !word.ends_with(['[', '('])
            && !matches!(name, "Int" | "Bool" | "Unit")
    })
}
