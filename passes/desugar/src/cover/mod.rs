//! Refuses a match that misses a value, and a case that no value reaches.
//!
//! ```text
//! match xs:
//!   case []: 0                 =>    Missing case: `[_]`
//!   case [_, _, ..._]: 2
//! end
//! ```
//!
//! Both are questions of *usefulness*, which `useful.rs` answers. Afterwards `decide` may take it
//! that some case fits, wherever types are checked.

mod editor;
mod useful;
mod witness;

use garter_ir::surface::{Case, Constructors, Kind, Program};
use garter_ir::{Arenas, Diagnostic, Header, Place};

use crate::head::fits_all;
pub use editor::missing_cases;
use useful::{Findings, TooHard};

/// Coverage is NP-hard, so the search may copy so many patterns in one program.
const MOST_WORK: usize = 50_000_000;
/// A message names so many missing patterns.
const MOST_MISSING: usize = 3;
/// A hint repeats the first if it has no more bytes than this.
const LONGEST_HINTED: usize = 60;

/// The `cover` pass, which changes nothing. It leaves trusted bodies alone.
pub fn cover<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    header: &Header,
) -> Result<Program<'a>, Vec<Diagnostic>> {
    let constructors = Constructors::of(program);
    let (mut faults, mut budget) = (vec![], MOST_WORK);
    // `rewrite` is the walk that knows what is trusted. Its result is not needed.
    program.main.rewrite(arena, header.options.untyped, &mut |expr, trusted| {
        // Once the budget is spent there is a fault already, and one is enough.
        if let Kind::Match(value, cases) = expr.kind
            && !trusted
            && budget > 0
        {
            let heading = expr.place.to(value.place);
            match useful::search(cases, &constructors, MOST_MISSING, &mut budget) {
                Ok(findings) => {
                    faults.extend(missing(arena, &findings, &constructors, heading, cases));
                    faults.extend(unreachable(&findings, cases));
                }
                Err(TooHard) => faults.push(too_hard(heading)),
            }
        }
        expr
    });
    faults.sort_by_key(|fault| fault.place);
    if faults.is_empty() { Ok(*program) } else { Err(faults) }
}

/// The fault, if the match misses a value. Its `heading` is `match value`.
fn missing<'a>(
    arena: &'a Arenas<'a>,
    findings: &Findings,
    constructors: &Constructors,
    heading: Place,
    cases: &[Case],
) -> Option<Diagnostic> {
    let written = findings.missing.iter().map(|it| witness::pattern(arena, it, constructors));
    let patterns = Vec::from_iter(written.map(|pattern| format!("`{pattern}`")));
    let first = patterns.first()?.trim_matches('`');
    let fault = Diagnostic::new(heading, format!("Missing case: {}", patterns.join(", ")));
    // Only a match that was a `let` starts with its pattern.
    if cases[0].pattern.place.start == heading.start {
        let fault = fault.mark(cases[0].pattern.place, "this pattern does not fit every value");
        return Some(fault.hint("a `let` has only one case, so write a `match`"));
    }
    let mut fault = fault.mark(heading, "this match does not cover every value");
    if cases.iter().any(|case| case.guard.is_some()) {
        fault = fault.note("a case with an `if` covers nothing, since its guard may be false");
    }
    Some(match first.len() {
        ..=LONGEST_HINTED => {
            fault.hint(format!("add `case {first}: ...`, or `case _: ...` for all the rest"))
        }
        _ => fault.hint("add a case for each, or `case _: ...` for all the rest"),
    })
}

fn unreachable(findings: &Findings, cases: &[Case]) -> Vec<Diagnostic> {
    let takes_all = |case: &&Case| case.guard.is_none() && fits_all(&case.pattern);
    let catch_all = cases.iter().find(takes_all).map(|case| case.pattern);
    let unreached = cases.iter().zip(&findings.reached).filter(|(_, reached)| !**reached);
    let fault = |(case, _): (&Case, _)| {
        let place = case.pattern.place;
        let fault = Diagnostic::new(place, "Unreachable case")
            .mark(place, "the cases above take every value that fits this");
        match catch_all.filter(|pattern| pattern.place < place) {
            Some(all) if all.binder().is_some() => {
                let hint = "move that case to the end; to compare with a variable, write `case n if n == x`";
                fault.mark(all.place, "a name fits every value").hint(hint)
            }
            Some(all) => {
                fault.mark(all.place, "this fits every value").hint("move that case to the end")
            }
            None => fault.hint("remove it, or move it above the cases that take its values"),
        }
    };
    unreached.map(fault).collect()
}

fn too_hard(heading: Place) -> Diagnostic {
    let message = format!("This match is too hard to check: the limit is {MOST_WORK} steps");
    Diagnostic::new(heading, message).hint("split it into smaller matches, one inside another")
}
