//! The view `tree`: the derivation of the program's type.
//!
//! ```text
//! ─────────────────── T-Var
//! [x: Int] ⊢ x :: Int
//! ────────────────────────── T-Abs   ───────────── T-Num
//! [] ⊢ \x -> x :: Int -> Int         [] ⊢ 2 :: Int
//! ──────────────────────────────────────────────── T-App
//!             [] ⊢ (\x -> x) 2 :: Int
//! ```
//!
//! Its types are those that inference ended with, so it is a proof in the type system. Under the
//! algorithm `constraints` it is that algorithm's own derivation, of judgements `C, Γ ⊢ e : τ`.

use garter_infer::{Step, free_variables};
use garter_ir::core::{Expr, Kind};
use garter_ir::{Map, Name, Place, Set, types::Type};
use serde::Serialize;

use super::environments::{Abbreviation, Environments};
use super::ledger::{Ledger, conjunction, label, run_of};
use super::outline::{self, Item, Subject};
use super::{source::is_lisp, witness::Witness};
use crate::page::{BLANK, Block, CROSS, Inference, ROOM_IN_PASSING, widened};

/// The most letters of an expression that a judgement shows.
const LONGEST_EXPRESSION: usize = 52;
/// The most parameters that a judgement shows of its environment. Those of nano-ML, and
/// those that start with a constraint, show none.
const MOST_IN_PLACE: usize = 2;

/// Derivations: one for a program, or one for each definition.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Tree {
    /// Each comes before its premises.
    pub nodes: Vec<Node>,
    /// The indices of those that are no premise.
    pub roots: Vec<usize>,
    /// The environments, constraints and substitutions that have names.
    pub abbreviations: Vec<Abbreviation>,
}

/// One use of a rule.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Node {
    pub rule: String,
    /// The whole conclusion. The next fields are its parts.
    pub judgement: String,
    pub environment: String,
    pub expression: String,
    pub place: Place,
    /// A definition has none, and nor has an expression that inference failed in.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub type_: Option<String>,
    /// Indices of nodes.
    pub premises: Vec<usize>,
    /// What else the rule needs, such as `a0 fresh`.
    pub conditions: Vec<String>,
    /// Why the rule fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<String>,
}

impl Tree {
    pub(super) fn new(witness: &Witness, by_constraints: bool) -> Self {
        let (outline, last_action) = (&witness.outline, witness.outline.actions().pop());
        let mut grower = Grower {
            witness,
            environments: Environments::new(
                witness,
                if by_constraints || is_lisp(witness.language) { 0 } else { MOST_IN_PLACE },
            ),
            ledger: by_constraints.then(|| Ledger::new(witness)),
            finally: last_action.map_or(0, |last| witness.after(last)),
            schemes: witness.assumed.iter().copied().collect(),
            seen: 0,
        };
        let mut nodes: Vec<Node> = outline.nodes.iter().map(|node| grower.node(node)).collect();
        let mut abbreviations = grower.environments.abbreviations;
        abbreviations.extend(grower.ledger.iter().flat_map(|ledger| legend(witness, ledger)));
        // A constraint may fail long after the rule that made it is done.
        if let Some(event) = last_action.filter(|&last| witness.step(last).has_failed()) {
            let made =
                grower.ledger.and_then(|it| Some(it.constraints[*it.constraint_of.get(&event)?].0));
            let is_at_fault = |node: &outline::Node| {
                witness.actions(node).any(|(at, _)| at == made.unwrap_or(event))
            };
            nodes[outline.nodes.iter().position(is_at_fault).unwrap_or(0)].failure =
                witness.failure(event);
        }
        Tree { nodes, roots: outline.top.iter().filter_map(Item::premise).collect(), abbreviations }
    }

    pub(super) fn blocks(&self, blank: bool) -> Vec<Block> {
        // A blank at the end gets a line of its own, and two such fit the page side by side.
        let roomy = |text: &String| match (blank, text.ends_with(BLANK)) {
            (false, _) => text.clone(),
            (true, false) => widened(text, ROOM_IN_PASSING),
            (true, true) => widened(text, ROOM_IN_PASSING) + &"_".repeat(ROOM_IN_PASSING),
        };
        let inference = |node: &Node| Inference {
            rule: node.rule.clone(),
            conclusion: roomy(&node.judgement),
            conditions: node
                .conditions
                .iter()
                .map(roomy)
                .chain(node.failure.iter().map(|why| format!("{CROSS} {why}")))
                .collect(),
            premises: node.premises.clone(),
        };
        vec![
            Block::Derivations(self.nodes.iter().map(inference).collect(), self.roots.clone()),
            Block::Legend(self.abbreviations.iter().map(Abbreviation::formula).collect()),
        ]
    }
}

/// What the name of each constraint stands for, and then that of each solution.
fn legend<'a>(witness: &Witness<'a>, ledger: &Ledger<'a>) -> Vec<Abbreviation> {
    let mut all = vec![];
    for (index, (event, constraint)) in ledger.constraints.iter().enumerate() {
        let meaning = witness.sides(constraint, witness.before(*event)).join(" ~ ");
        all.push(Abbreviation { name: label(index), meaning });
    }
    for (index, round) in ledger.rounds.iter().enumerate() {
        if !round.constraints.is_empty()
            && let Some(meaning) = round.solution(witness)
        {
            all.push(Abbreviation { name: ledger.theta(index), meaning });
        }
    }
    all
}

struct Grower<'w, 'a> {
    witness: &'w Witness<'a>,
    environments: Environments<'w, 'a>,
    /// Only the algorithm `constraints` has one.
    ledger: Option<Ledger<'a>>,
    /// How many variables are assigned in the end.
    finally: usize,
    /// The scheme of each name, after the first `seen` events.
    schemes: Map<Name, Type<'a>>,
    seen: usize,
}

impl<'a> Grower<'_, 'a> {
    fn node(&mut self, node: &outline::Node<'a>) -> Node {
        let witness = self.witness;
        for event in &witness.trace.events[self.seen..node.start] {
            if let Step::Bind(binder, scheme) = event.step {
                self.schemes.insert(binder.name, scheme);
            }
        }
        self.seen = node.start;
        let environment = self.environments.show(node.start, self.known_at(node.start));
        let (expression, place) = witness.quote(node.subject, LONGEST_EXPRESSION);
        let type_ =
            node.end.zip(node.type_).map(|(end, type_)| witness.type_(type_, self.known_at(end)));
        let judgement = match node.subject {
            Subject::Definition { .. } if is_lisp(witness.language) => {
                format!(
                    "⟨{environment}, {expression}⟩ → {}",
                    self.after(node, Some(environment.clone()))
                )
            }
            Subject::Definition { .. } => {
                format!("{environment} ⊢ {expression} gives {}", self.after(node, None))
            }
            _ => {
                let (constraint, has_type) = (self.constraint(node), witness.has_type());
                format!(
                    "{constraint}{environment} ⊢ {expression} {has_type} {}",
                    type_.as_deref().unwrap_or("?")
                )
            }
        };
        let premises = node.items.iter().filter_map(Item::premise).collect();
        let (rule, conditions) = (self.rule(node), self.conditions(node, &environment));
        Node {
            rule,
            judgement,
            environment,
            expression,
            place,
            type_,
            premises,
            conditions,
            failure: None,
        }
    }

    /// The rules that inference follows take in the two that only bring and remove a `forall`.
    /// Whether those are needed is an answer.
    fn rule(&self, node: &outline::Node) -> String {
        let is_name = matches!(node.subject, Subject::Expr(Expr { kind: Kind::Var(_), .. }));
        let taken_in = self.witness.actions(node).find_map(|(_, step)| match step {
            _ if self.witness.blank || is_lisp(self.witness.language) => None,
            Step::Instantiate { .. } if is_name => Some(" + T-Inst"),
            Step::Generalize { scheme: Type::Forall(..), .. } => Some(" + T-Gen"),
            _ => None,
        });
        self.witness.rule(node) + taken_in.unwrap_or_default()
    }

    fn conditions(&self, node: &outline::Node<'a>, environment: &str) -> Vec<String> {
        let witness = self.witness;
        // nano-ML's lecture spells every condition out. The others do so only for a `forall`.
        let in_full = self.ledger.is_some() || is_lisp(witness.language);
        let is_shown = |scheme| in_full || !witness.blank && matches!(scheme, Type::Forall(..));
        let (mut conditions, mut fresh) = (vec![], vec![]);
        if let Subject::Expr(&Expr { kind: Kind::Var(name), .. }) = node.subject
            && let Some(&scheme) = self.schemes.get(&name)
            && is_shown(scheme)
            && !witness.is_expanded(node)
        {
            let scheme = self.environments.scheme(name, scheme, self.known_at(node.start));
            let name = witness.spell(name);
            conditions.push(match environment.contains(' ') {
                true => format!("{name} {} {scheme}", witness.has_type()),
                false => format!("{environment}({name}) = {scheme}"),
            });
        }
        for (event, step) in witness.actions(node) {
            match (step, &self.ledger) {
                (&Step::Fresh(variable), Some(_)) => fresh.push(variable),
                (&Step::Instantiate { scheme, instance }, Some(_)) if !witness.blank => {
                    let old = Set::from_iter(free_variables(scheme));
                    fresh.extend(
                        free_variables(instance)
                            .into_iter()
                            .filter(|it| !old.contains(it))
                            .map(Type::Var),
                    );
                }
                (Step::Solve(_), Some(ledger)) => {
                    let round = ledger.round_of[&event];
                    let solved = conjunction(&ledger.rounds[round].constraints);
                    conditions.push(format!("{solved} solved by {}", ledger.theta(round)));
                }
                (&Step::Generalize { type_, scheme, .. }, _) if in_full => {
                    let [type_, scheme] =
                        [type_, scheme].map(|it| witness.type_(it, self.known_at(event)));
                    conditions.push(format!("generalize({type_}) = {scheme}"));
                }
                _ => {}
            }
        }
        if !fresh.is_empty() {
            let names =
                || Vec::from_iter(fresh.iter().map(|&it| witness.printer.show(it))).join(", ");
            conditions.push(format!("{} fresh", witness.answer(names)));
        }
        conditions
    }

    /// What starts a judgement: all the constraints that were made for it.
    fn constraint(&self, node: &outline::Node) -> String {
        let Some(ledger) = &self.ledger else { return String::new() };
        let made_before = |event| ledger.constraints.partition_point(|&(made, _)| made < event);
        let first = made_before(node.start);
        let known = node.end.map_or("?".into(), |end| run_of(first, made_before(end) - first));
        format!("{}, ", self.witness.answer(|| known))
    }

    /// An environment with what a definition adds to it.
    fn after(&self, node: &outline::Node<'a>, before: Option<String>) -> String {
        let Some(end) = node.end else { return "?".into() };
        let entry = |(name, scheme)| {
            (self.witness.spell(name), self.witness.type_(scheme, self.known_at(end)))
        };
        let entries = Vec::from_iter(self.witness.defined(node).into_iter().map(entry));
        self.environments.extended(before, &entries)
    }

    /// How many assignments the types at an event are read under.
    fn known_at(&self, event: usize) -> usize {
        let then = self.witness.after(event);
        if self.ledger.is_some() { then } else { then.max(self.finally) }
    }
}
