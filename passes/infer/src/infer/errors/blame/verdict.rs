//! The message for a clash, once its suspects are ranked: which marks it has, and which repair.
//!
//! ```text
//! 1 | let base = false in                                              the likeliest suspect
//!   |            ^^^^^ this is a Bool, but an Int is needed
//! 2 | def add(a, b): a + b in                                          the other side
//!   |                - `a` is added here, so it is an Int
//! 3 | add(base, 1)                                                     a rival
//!   |     ---- another suspect: `base` is a Bool, not an Int
//! ```

use std::collections::BTreeMap;

use garter_ir::{Diagnostic, Mark, Place};

use super::labels::{accuse, mention};
use super::repairs::Slip;
use super::suspects::{Fault, Search, Suspect};
use crate::infer::errors::phrases::Role;

/// A rival is shown if it is within so many points of the likeliest.
const CLOSE: i32 = 10;
/// The same, if inference met the clash at the likeliest, and there is a repair.
const CLOSE_IF_PLAIN: i32 = 5;
const MOST_RIVALS: usize = 2;
/// After the first three marks, one is added only if the message then has no more lines than this.
const MOST_LINES: usize = 12;
/// A note says so if a suspect is the cause of so many clashes.
const MANY: usize = 3;
/// A hint shows the mended code if it has no more letters than this.
const LONGEST_QUOTED: usize = 50;

/// A repair that has been tried.
pub struct Offer {
    pub hint: String,
    /// A title and the change, unless the user has something left to write.
    pub fix: Option<(String, (Place, String))>,
    /// Whether it leaves no clash at all.
    pub is_whole: bool,
}

/// The message, which still has the hint that inference gave it, and the repair that may replace that.
pub fn write<'p, 'a>(
    search: &mut Search<'_, 'p, 'a>,
    ranked: &[(i32, &Suspect<'p, 'a>)],
    suspects: &[Suspect<'p, 'a>],
) -> (Diagnostic, Option<Offer>) {
    let (plain, (_, likeliest)) = (&search.finding.error, ranked[0]);
    let offer = offer(search, likeliest, suspects);
    let sides = sides(search, likeliest, suspects);
    let is_plain = offer.is_some() && sides[0] == plain.marks[0];
    let rivals = rivals(search, ranked, &sides, if is_plain { CLOSE_IF_PLAIN } else { CLOSE });

    // The hint that will be shown takes room too.
    let hint = offer.as_ref().map(|offer| offer.hint.clone()).or(plain.hint.clone());
    let mut error = Diagnostic { marks: vec![], hint, ..plain.clone() };
    let mended = search.trials.clashes.len() - likeliest.left.len();
    if mended >= MANY && likeliest.fault == Fault::Type {
        error.notes.push(format!("{mended} clashes come from this one place"));
    }
    add_marks(&mut error, &sides, &rivals);
    (Diagnostic { hint: plain.hint.clone(), ..error }, offer)
}

/// The marks on the suspects that are within `close` points of the likeliest.
fn rivals<'p, 'a>(
    search: &Search<'_, 'p, 'a>,
    ranked: &[(i32, &Suspect<'p, 'a>)],
    sides: &[Mark],
    close: i32,
) -> Vec<Mark> {
    let ((most, likeliest), mut marks) = (ranked[0], vec![]);
    let met_at = search.finding.error.marks[0].place;
    for (_, rival) in ranked[1..].iter().take_while(|(points, _)| most - points <= close) {
        let place = rival.phrase.expr.place;
        // A function says nothing that its call has not.
        let is_said = matches!(rival.phrase.role, Role::Callee)
            && rival.phrase.parent == likeliest.phrase.index;
        let is_in_the_way = !hides(place, sides[0].place)
            && sides.get(1).is_some_and(|side| side.place != place && hides(side.place, place));
        if marks.len() < MOST_RIVALS && !is_said && !is_in_the_way {
            let origin = sides.iter().find(|side| side.place == place && place != met_at);
            marks.push(origin.cloned().unwrap_or_else(|| mention(search, rival)));
        }
    }
    marks
}

/// Adds the marks that there is room for. The other side has the first claim to that, but a rival
/// is the likelier to be wrong, and so is then put before it.
fn add_marks(error: &mut Diagnostic, sides: &[Mark], rivals: &[Mark]) {
    let rank = |mark: &Mark| rivals.iter().position(|it| it.place == mark.place);
    let (first, later) = sides.split_at(sides.len().min(2));
    for mark in [first, rivals, later].concat() {
        let is_rival = rank(&mark).is_some();
        let bars = |it: &Mark| it.place == mark.place || !is_rival && hides(mark.place, it.place);
        if !error.marks.iter().any(bars) {
            error.marks.push(mark);
        }
        if error.marks.len() > 3 && lines(error) > MOST_LINES {
            error.marks.pop();
        }
    }
    error.marks[1..].sort_by_key(|mark| rank(mark).unwrap_or(MOST_RIVALS));
}

/// The mark on the likeliest suspect, and then those that show the clash: first its other side.
fn sides<'p, 'a>(
    search: &mut Search<'_, 'p, 'a>,
    likeliest: &Suspect<'p, 'a>,
    suspects: &[Suspect<'p, 'a>],
) -> Vec<Mark> {
    let (plain, place) = (&search.finding.error.marks, likeliest.phrase.expr.place);
    if plain[0].place == place {
        return plain.clone();
    }
    let mut sides = accuse(search, likeliest, suspects);
    let is_vague = matches!(likeliest.fault, Fault::Parts | Fault::Cases | Fault::Patterns);
    let is_met = |it: &Mark| it.place.start.line == plain[0].place.start.line;
    match sides.len() {
        1 => sides.extend(plain.iter().filter(|it| is_vague || !place.holds(it.place)).cloned()),
        _ if !sides.iter().any(is_met) => sides.insert(2, plain[0].clone()),
        _ => {}
    }
    sides
}

/// Whether a mark at `this` would hide a likelier one at `that`. It is then shown as a note, and not underlined.
fn hides(this: Place, that: Place) -> bool {
    this.holds(that) && this.start.line == that.start.line
        || that.holds(this) && this.start == that.start
}

/// The repair of the likeliest suspect, or else of the phrase around it, or of one of its parts.
fn offer<'p, 'a>(
    search: &Search<'_, 'p, 'a>,
    likeliest: &Suspect<'p, 'a>,
    suspects: &[Suspect<'p, 'a>],
) -> Option<Offer> {
    let phrase = likeliest.phrase;
    let is_near = |it: &&Suspect| {
        (it.phrase.index == phrase.parent || it.phrase.parent == phrase.index)
            && it.left.len() <= likeliest.left.len()
    };
    let near = [likeliest].into_iter().chain(suspects.iter().rev().filter(is_near));
    let offers = near.filter_map(|suspect| {
        let ((guess, left), place) = (suspect.repair.as_ref()?, suspect.phrase.expr.place);
        let parent = search.phrases.parent(suspect.phrase).form;
        let text = search.lexicon.text(&guess.code, suspect.phrase, parent);
        let is_short = !text.contains('\n') && text.chars().count() <= LONGEST_QUOTED;
        let moves_parts = matches!(guess.slip, Slip::Swap | Slip::Spread);
        let (hint, title) =
            match is_short && !(guess.slip == Slip::Element && guess.code.has_hole()) {
                true => (format!("{}: `{text}`", guess.reason), format!("Change to `{text}`")),
                false if suspect.phrase.index == phrase.index || moves_parts => {
                    (guess.reason.clone(), format!("Mend this: {}", guess.reason))
                }
                false => return None,
            };
        // The new text is made from the parts, so a comment between them would be lost.
        let old = search.lexicon.source(place);
        let is_kept = |sign: &&str| text.matches(sign).count() >= old.matches(sign).count();
        let is_safe =
            !guess.code.has_hole() && ["//", "/*", "--", "{-", "#", ";"].iter().all(is_kept);
        let fix = is_safe.then_some((title, (place, text)));
        Some(((!moves_parts, guess.code.has_hole()), Offer { hint, fix, is_whole: *left == 0 }))
    });
    // The least change comes first, and one that leaves something to write comes last.
    offers
        .min_by_key(|(order, _)| *order)
        .map(|(_, offer)| offer)
        .filter(|_| !search.finding.has_sure_hint)
}

/// About how many lines a message takes when it is shown.
fn lines(error: &Diagnostic) -> usize {
    let mut marks_on = BTreeMap::<_, usize>::new();
    let mut after = error.notes.len() + usize::from(error.hint.is_some());
    for (rank, Mark { place, .. }) in error.marks.iter().enumerate() {
        match error.marks[..rank].iter().any(|likelier| hides(*place, likelier.place)) {
            true => after += 1,
            false => *marks_on.entry((place.source, place.start.line)).or_default() += 1,
        }
    }
    let gaps = marks_on.keys().zip(marks_on.keys().skip(1)).filter(|(a, b)| (a.0, a.1 + 1) != **b);
    let marked: usize =
        marks_on.values().map(|&count| if count == 1 { 2 } else { count + 3 }).sum();
    2 + marked + gaps.count() + after + usize::from(after > 0)
}
