//! Weighs the evidence against each suspect. `docs/types.md` says how the points were set.

use std::cmp::Reverse;
use std::mem::discriminant;

use garter_ir::{Map, types::Type};

use super::repairs::Slip;
use super::suspects::{Fault, Misfit, Search, Suspect};
use super::trial::Spot;
use crate::infer::errors::phrases::{Form, Role};

/// The suspects that a message can explain, with their points, the likeliest first. A tie goes to
/// the smaller phrase, and then to the later.
pub fn rank<'s, 'p, 'a>(
    search: &Search<'_, 'p, 'a>,
    suspects: &'s [Suspect<'p, 'a>],
) -> Vec<(i32, &'s Suspect<'p, 'a>)> {
    let by_phrase = Map::from_iter(suspects.iter().map(|it| (it.phrase.index, it)));
    let mut inside: Map<_, Vec<_>> = Map::default();
    suspects.iter().for_each(|it| inside.entry(it.within).or_default().push(it));
    let mut ranked = vec![];
    for suspect in suspects.iter().filter(|it| it.fault != Fault::Unclear) {
        let as_good = |within| {
            let others = inside.get(&within).into_iter().flatten().copied();
            let is_other = |it: &&Suspect| it.phrase.index != suspect.phrase.index;
            Vec::from_iter(others.filter(is_other).filter(|it| it.left.len() <= suspect.left.len()))
        };
        let parent = by_phrase.get(&suspect.phrase.parent).copied();
        let siblings = if parent.is_some() { as_good(suspect.within) } else { vec![] };
        let parts = as_good(Some(suspect.phrase.index));
        ranked.push((points(search, suspect, parent, &siblings, &parts), suspect));
    }
    ranked.sort_by_key(|(points, it)| (Reverse(*points), it.phrase.size, Reverse(it.phrase.index)));
    ranked
}

/// `siblings` and `parts` are those whose holes do as well as the suspect's.
fn points<'a>(
    search: &Search<'_, '_, 'a>,
    suspect: &Suspect<'_, 'a>,
    parent: Option<&Suspect>,
    siblings: &[&Suspect],
    parts: &[&Suspect],
) -> i32 {
    let (phrases, phrase) = (search.phrases, suspect.phrase);
    let is_callee = |it: &Suspect| matches!(it.phrase.role, Role::Callee);
    let slip = |it: &Suspect| it.repair.as_ref().map(|(guess, _)| guess.slip);
    let is_operator = |it: &Suspect| slip(it) == Some(Slip::Operator);
    let (has, wanted) = suspect.misfit.map(|Misfit { has, wanted }| (has, wanted)).unzip();
    let is_function = |type_| matches!(type_, Some(Type::Function(..)));
    let is_near = has.zip(wanted).is_some_and(|(has, wanted)| match (has, wanted) {
        (Type::Ctor(this, _), Type::Ctor(that, _)) => this == that,
        _ => discriminant(&has) == discriminant(&wanted),
    });
    let (is_in_pattern, is_let) = match phrase.form {
        Form::Name(name) if !is_callee(suspect) => {
            let is_in_pattern = phrases.in_patterns.contains(&name);
            (is_in_pattern, !is_in_pattern && search.trials.first.is_value(name))
        }
        _ => (false, false),
    };

    let owner = |spot: Spot| phrases.at_label(spot.label()).map_or(0, |it| it.index);
    let is_inside = |index| (phrase.index..phrase.index + phrase.size).contains(&index);
    let mended = search.trials.clashes.iter().filter(|it| suspect.left.binary_search(it).is_err());
    let outside = mended.filter(|it| !is_inside(owner(it.spot))).count();
    // One clash is the one that is being explained. Each other is a vote, up to three.
    let votes = if suspect.has_one_type { outside.saturating_sub(1).min(3) as i32 } else { 0 };
    let step = search.trials.step_of(phrase.expr).filter(|&step| step != search.clash.step);
    let is_elsewhere = votes == 0 && step.is_some_and(|step| search.trials.is_function(step));
    let site = owner(search.clash.spot);

    #[rustfmt::skip]
    let rules = [
        // Where it is.
        (-7, is_elsewhere),                                         // in a function that has a type of its own
        (-2, is_elsewhere && search.trials.is_function(search.clash.step)), // and a newer function has none
        (1, search.finding.error.marks.iter().any(|it| it.place == phrase.expr.place)), // inference points at it
        (-4, site != phrase.index && is_inside(site) && !is_operator(suspect)),              // the clash is deeper inside it
        // What its hole does.
        (2 * votes, true),                                          // it mends more clashes, outside itself
        (-1, suspect.left.len() == search.trials.clashes.len()),    // it brings out another clash
        (-2, !suspect.has_one_type && suspect.fault != Fault::Parts), // no one type would do for it
        (3, parts.is_empty()),                                      // no part of it does as well
        (-3, parts.len() >= 2),                                     // several do
        (3, phrase.form == Form::Call && parts.len() == 1 && is_callee(parts[0])), // no argument does, but the function
        (-2, siblings.iter().any(|it| !is_callee(it))),             // a sibling does as well
        (-3, parent.is_some_and(|it| it.is_wrong_operation)),       // so would another operation on it
        // What it is.
        (2, matches!(phrase.form, Form::Literal | Form::List | Form::Operator(_))), // it has its type by its form
        (2, matches!(phrase.role, Role::Operand | Role::Rest) && suspect.fault != Fault::Operation
            && !matches!(phrases.parent(phrase).form, Form::Operator(_))), // an argument, or part of a value
        (5, matches!(phrase.role, Role::Element) && siblings.is_empty()
            && phrases.parent(phrase).parts.len() > 2),             // the odd one out in a list
        (2, is_in_pattern),                                         // one of a pattern's names, easily mixed up
        (-4, is_let),                                               // a name, whose value is the likelier slip
        (-3, matches!(phrase.role, Role::Matched(_))),              // a value that is matched
        (4, phrase.form == Form::Match
            && parts.iter().any(|it| matches!(it.phrase.role, Role::Matched(_)))), // the patterns for it
        // Its types.
        (4, is_function(has) && !is_function(wanted)),              // a function where none is wanted
        (-2, is_near),                                              // they differ only inside
        // What would mend it.
        (3, slip(suspect).is_some_and(Slip::is_telling)),           // a common slip, undone
        (-6, parent.is_some_and(|it| it.left.len() < suspect.left.len()
            && matches!(slip(it), Some(Slip::Operator | Slip::Swap | Slip::Spread)))), // its parent's would mend more
        (2, slip(suspect) == Some(Slip::BaseCase)),                 // another base case
        (3, !is_callee(suspect) && parent.and_then(slip) == Some(Slip::Swap)), // a swap with its sibling
    ];
    rules.iter().filter(|(_, holds)| *holds).map(|(points, _)| points).sum()
}
