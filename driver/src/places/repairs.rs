//! The repairs of faults that are no type errors.

use garter_ir::surface::{Expr, Kind};
use garter_ir::{AnyProgram, Arenas, Diagnostic, Place, Position};

use super::Change;

/// The name that a hint offers for an unbound one.
pub(super) fn spelling(fault: &Diagnostic) -> Option<Change> {
    let right = fault.hint.as_ref()?.strip_prefix("did you mean `")?.strip_suffix("`?")?;
    let wrong = ["Unbound variable '", "Unbound constructor '"];
    let wrong = wrong.iter().find_map(|it| fault.message.strip_prefix(it)?.strip_suffix('\''))?;
    // The place of a pattern has its fields too.
    let start = fault.place.start;
    let end = Position { column: start.column + wrong.chars().count() as u32, ..start };
    Some((format!("Change to `{right}`"), vec![(Place { end, ..fault.place }, right.into())]))
}

/// For each of the `faults` that `cover` found in `program`, the cases that mend it, if any do.
pub(super) fn cases<'a>(
    arena: &'a Arenas<'a>,
    program: &AnyProgram<'a>,
    text: &str,
    faults: &[Diagnostic],
) -> Vec<Option<Change>> {
    let AnyProgram::Surface(program) = program else { unreachable!("`cover` reads Surface") };
    let is_about = |fault: &Diagnostic, expr: &Expr| match expr.kind {
        // A `let` of a pattern has no room for another case.
        Kind::Match(value, cases) if cases[0].pattern.place.start != expr.place.start => {
            fault.place == expr.place.to(value.place) && fault.place.source == 0
        }
        _ => false,
    };
    let is_wanted = |expr: &Expr| faults.iter().any(|fault| is_about(fault, expr));
    let missing = garter_desugar::missing_cases(arena, program, is_wanted);
    let lines = Vec::from_iter(text.lines());
    let change = |fault| {
        let (expr, patterns) = missing.iter().find(|(expr, _)| is_about(fault, expr))?;
        let title = format!("Add the missing case{}", if patterns.len() > 1 { "s" } else { "" });
        (!patterns.is_empty()).then(|| (title, vec![insertion(&lines, expr, patterns)]))
    };
    faults.iter().map(change).collect()
}

/// Puts the cases before the `end` of a match, on lines of their own if the `end` has one.
fn insertion(lines: &[&str], expr: &Expr, patterns: &[String]) -> (Place, String) {
    let Kind::Match(_, cases) = expr.kind else { unreachable!("only a match misses cases") };
    let line = |at: Position| lines[at.line as usize - 1];
    let indent = |at: Position| &line(at)[..line(at).len() - line(at).trim_start().len()];
    let end = Position { column: expr.place.end.column - "end".len() as u32, ..expr.place.end };
    let last = cases[cases.len() - 1].pattern.place.start;
    let (at, before, after) = match indent(end).chars().count() as u32 + 1 == end.column {
        true => (Position { column: 1, ..end }, indent(last), "\n"),
        false => (end, "", " "),
    };
    let case = |pattern| format!("{before}case {pattern}: error(\"to do\"){after}");
    (Place { source: 0, start: at, end: at }, patterns.iter().map(case).collect())
}
