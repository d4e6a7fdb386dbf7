//! Numbers the constraints, and sorts them into the rounds in which they are solved.

use garter_infer::{Constraint, Step};
use garter_ir::Map;

use super::witness::Witness;
use crate::printer::substitution;

/// The constraints of the part being shown. Events are named by their indices in the trace.
#[derive(Default)]
pub(super) struct Ledger<'a> {
    /// `C1`, `C2`, ..., each with the event that made it.
    pub constraints: Vec<(usize, Constraint<'a>)>,
    pub rounds: Vec<Round>,
    /// The index of the constraint that an event makes or solves.
    pub constraint_of: Map<usize, usize>,
    /// The index of the round that an event belongs to.
    pub round_of: Map<usize, usize>,
}

/// Constraints that are solved together, and what is generalized then.
#[derive(Default)]
pub(super) struct Round {
    pub constraints: Vec<usize>,
    /// An event for each constraint, up to one that fails.
    pub unifications: Vec<usize>,
    pub generalizations: Vec<usize>,
}

impl<'a> Ledger<'a> {
    pub fn new(witness: &Witness<'a>) -> Self {
        let (mut ledger, mut unsolved) = (Ledger::default(), vec![]);
        // Whether the last round is still being solved.
        let mut is_open = false;
        for event in witness.outline.actions() {
            match witness.step(event) {
                Step::Constrain(constraint) => {
                    unsolved.push(ledger.enter(event, *constraint));
                    is_open = false;
                }
                Step::Solve(count) => {
                    ledger.round(event, false).constraints =
                        unsolved.split_off(unsolved.len().saturating_sub(*count));
                    is_open = true;
                }
                Step::Unify(constraint, _) => {
                    let round = ledger.round(event, is_open);
                    let waiting = round.constraints.get(round.unifications.len()).copied();
                    round.unifications.push(event);
                    // The other algorithms solve each constraint as they make it.
                    let number = waiting.unwrap_or_else(|| ledger.enter(event, *constraint));
                    ledger
                        .round(event, true)
                        .constraints
                        .extend(waiting.is_none().then_some(number));
                    ledger.constraint_of.insert(event, number);
                    is_open = true;
                }
                Step::Generalize { .. } => {
                    // Between two members of a group, the first is bound.
                    let is_in_group = event
                        .checked_sub(2)
                        .is_some_and(|it| matches!(witness.step(it), Step::Generalize { .. }));
                    ledger.round(event, is_open || is_in_group).generalizations.push(event);
                    is_open = false;
                }
                _ => {}
            }
        }
        if !unsolved.is_empty() {
            ledger.rounds.push(Round { constraints: unsolved, ..Round::default() });
        }
        ledger
    }

    /// The name of a round's solution.
    pub fn theta(&self, round: usize) -> String {
        if self.rounds.len() == 1 { "θ".into() } else { format!("θ{}", round + 1) }
    }

    fn enter(&mut self, event: usize, constraint: Constraint<'a>) -> usize {
        self.constraint_of.insert(event, self.constraints.len());
        self.constraints.push((event, constraint));
        self.constraints.len() - 1
    }

    /// The round for `event`: the last if it `joins` that, or else a new one.
    fn round(&mut self, event: usize, joins: bool) -> &mut Round {
        if !joins {
            self.rounds.push(Round::default());
        }
        let last = self.rounds.len() - 1;
        self.round_of.insert(event, last);
        &mut self.rounds[last]
    }
}

impl Round {
    /// The substitution that solves it, unless it fails or is left for later.
    pub fn solution(&self, witness: &Witness) -> Option<String> {
        let made = match (self.unifications.first(), self.unifications.last()) {
            (Some(&first), Some(&last)) if !witness.step(last).has_failed() => {
                witness.before(first)..witness.after(last)
            }
            _ if self.constraints.is_empty() => 0..0,
            _ => return None,
        };
        Some(witness.answer(|| substitution(witness.printer.notation, &witness.assignments(made))))
    }
}

/// The name of the constraint with this index.
pub(super) fn label(constraint: usize) -> String {
    format!("C{}", constraint + 1)
}

/// The conjunction of constraints, by their names. That of none is the trivial constraint, `T`.
pub(super) fn conjunction(constraints: &[usize]) -> String {
    let runs = constraints.chunk_by(|this, next| this + 1 == *next);
    let runs = Vec::from_iter(runs.map(|run| run_of(run[0], run.len())));
    if runs.is_empty() { run_of(0, 0) } else { runs.join(" ∧ ") }
}

/// The same, for so many constraints in a row.
pub(super) fn run_of(first: usize, count: usize) -> String {
    match count {
        0 => "T".into(),
        1..=3 => Vec::from_iter((first..first + count).map(label)).join(" ∧ "),
        _ => format!("{} ∧ … ∧ {}", label(first), label(first + count - 1)),
    }
}
