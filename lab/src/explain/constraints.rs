//! The view `constraints`: what must be equal, how the solver makes it so, and what follows.
//!
//! ```text
//! C1  a0 ~ Int     x + 1         C1 ∧ C2 solved by θ = [a0 / Int]
//! C2  Int ~ Int    x + 1         θ(a0 -> Int) = Int -> Int
//! ```
//!
//! A `let` is solved before it is generalized, so there is a round for each, and one for the rest.

use std::iter;

use garter_infer::Step;
use garter_ir::{Notation, Place};
use serde::Serialize;

use super::ledger::{self, Ledger, conjunction, label};
use super::witness::{Witness, is_turned, maker};
use crate::page::{BLANK, Block, ROOM_FOR_A_TYPE, Table};
use crate::printer::signs;
use crate::solver::{Move, moves};

/// The most letters of an expression that a constraint shows.
const LONGEST_EXPRESSION: usize = 30;
/// A worksheet has so many for every constraint, since how many it takes is an answer.
const LINES_TO_SOLVE_IN: usize = 3;

/// The constraints of a program, and their solving.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Constraints {
    pub rounds: Vec<Round>,
}

/// Constraints that are solved together.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Round {
    pub constraints: Vec<Constraint>,
    /// Their conjunction, by name: `C1 ∧ C2`, or `T` for none.
    pub conjunction: String,
    /// What the solution is called: `θ`, or `θ1`, `θ2`, ...
    pub theta: String,
    /// The solution, fully applied. Missing if there is none, or if solving is left for later.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solution: Option<String>,
    pub generalizations: Vec<Generalization>,
}

/// `left ~ right`, and the expression whose rule asks for it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Constraint {
    pub name: String,
    pub left: String,
    pub right: String,
    pub expression: String,
    pub place: Place,
    /// What the solver does with it. There are none on a worksheet, or after a failure.
    pub moves: Vec<Move>,
}

/// A type before and after the solution is applied, and its scheme.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Generalization {
    /// Missing for the whole program.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub type_: String,
    pub solved: String,
    pub scheme: String,
}

impl Constraints {
    pub(super) fn new(witness: &Witness) -> Self {
        let ledger = Ledger::new(witness);
        Constraints {
            rounds: (0..ledger.rounds.len())
                .map(|index| Round::new(witness, &ledger, index))
                .collect(),
        }
    }

    pub(super) fn blocks(&self, notation: Notation, blank: bool) -> Vec<Block> {
        if self.rounds.is_empty() {
            return vec![Block::Heading("No constraints".into(), String::new())];
        }
        self.rounds.iter().flat_map(|round| round.blocks(signs(notation)[1], blank)).collect()
    }
}

impl Round {
    fn new<'a>(witness: &Witness<'a>, ledger: &Ledger<'a>, index: usize) -> Self {
        let round @ ledger::Round { constraints, unifications, generalizations } =
            &ledger.rounds[index];
        let earlier =
            unifications.first().or(generalizations.first()).map(|&first| witness.before(first));
        let constraint = |(position, &number): (usize, &usize)| {
            let (made, constraint) = &ledger.constraints[number];
            let [left, right] = witness.sides(constraint, earlier.unwrap_or(witness.before(*made)));
            let (expression, place) = witness.quote(maker(constraint), LONGEST_EXPRESSION);
            let moves = match unifications.get(position).map(|&event| witness.step(event)) {
                Some(Step::Unify(_, unification)) => moves(
                    &witness.printer,
                    &witness.trace.subst,
                    unification,
                    is_turned(constraint),
                ),
                _ => vec![],
            };
            Constraint { name: label(number), left, right, expression, place, moves }
        };
        let generalization = |&event: &usize| {
            let &Step::Generalize { name, type_, scheme } = witness.step(event) else {
                return None;
            };
            Some(Generalization {
                name: name.map(|binder| binder.name.stem().to_string()),
                type_: witness.type_(type_, earlier?),
                solved: witness.type_(type_, witness.after(event)),
                scheme: witness.type_(scheme, witness.after(event)),
            })
        };
        Round {
            constraints: constraints.iter().enumerate().map(constraint).collect(),
            conjunction: conjunction(constraints),
            theta: ledger.theta(index),
            solution: round.solution(witness),
            generalizations: generalizations.iter().filter_map(generalization).collect(),
        }
    }

    fn blocks(&self, assigns: &str, blank: bool) -> Vec<Block> {
        let Round { constraints, conjunction, theta, .. } = self;
        let names =
            Vec::from_iter(self.generalizations.iter().filter_map(|each| each.name.as_deref()));
        let mut blocks = vec![match (&names[..], self.generalizations.is_empty()) {
            ([], true) => Block::Heading("Constraints".into(), String::new()),
            ([], false) => Block::Heading("Constraints of the whole".into(), String::new()),
            _ => Block::Heading("Constraints of".into(), names.join(", ")),
        }];
        let room = "_".repeat(ROOM_FOR_A_TYPE);
        let written = |each: &Constraint| {
            let sides = if blank { [&*room; 2] } else { [&*each.left, &each.right] };
            vec![
                each.name.clone(),
                sides.join(" ~ "),
                each.place.to_string(),
                each.expression.clone(),
            ]
        };
        let solved = |each: &Constraint| {
            let steps = each.moves.iter().map(|step| step.cells(assigns));
            let steps = steps.chain(iter::repeat_n(
                [room.clone() + BLANK, room.clone()],
                if blank { LINES_TO_SOLVE_IN } else { 0 },
            ));
            let names = iter::once(each.name.clone()).chain(iter::repeat(String::new()));
            Vec::from_iter(
                names.zip(steps).map(|(name, [pair, outcome])| vec![name, pair, outcome]),
            )
        };
        let tables = [
            Table::new(
                &["", "Constraint", "At", "From"],
                constraints.iter().map(written).collect(),
            ),
            Table {
                headings: &["", "Solving", "Step"],
                rows: constraints.iter().flat_map(solved).collect(),
                carried: Some(0),
            },
        ];
        blocks.extend(tables.into_iter().filter(|table| !table.rows.is_empty()).map(Block::Table));

        let mut lines = Vec::from_iter(
            self.solution.iter().map(|it| format!("{conjunction} solved by {theta} = {it}")),
        );
        for Generalization { type_, solved, scheme, .. } in &self.generalizations {
            lines.extend([
                format!("{theta}({type_}) = {solved}"),
                format!("generalize({solved}) = {scheme}"),
            ]);
        }
        blocks.push(Block::Formulas(lines));
        blocks
    }
}
