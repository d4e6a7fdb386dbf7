//! The view `steps`: a table with a row for each thing that inference does, in order.
//!
//! ```text
//! #  Env      Expression   Step          Subst       Type
//! 1  []       \x -> x + 1  [T-Abs]
//! 2  [x: a0]  x + 1        [T-Add]
//! 3           x            [T-Var]                   a0
//! 4           x + 1        unify a0 Int  [a0 / Int]
//! ```

use garter_infer::Step;
use garter_ir::core::{Binding, Expr, Kind, Signature};
use garter_ir::{Name, Notation, Place, Set, types::Type};
use serde::Serialize;

use super::environments::{Abbreviation, Environments};
use super::ledger::{Ledger, conjunction, label};
use super::outline::{Item, Subject};
use super::source::is_lisp;
use super::witness::{Witness, maker};
use crate::page::{BLANK, Block, CROSS, ROOM_FOR_A_TYPE, ROOM_IN_PASSING, Table, widened};
use crate::printer::{Assignment, substitution};

/// The most letters of an expression that a row shows.
const LONGEST_EXPRESSION: usize = 26;
/// The most parameters that a row shows of its environment. nano-ML's long types leave room for one.
const MOST_IN_PLACE: usize = 3;

/// The steps of inference.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Steps {
    pub rows: Vec<Row>,
    /// The environments that have names, each as it stood at the first row that has it.
    pub abbreviations: Vec<Abbreviation>,
}

/// One step. Its types are as they were known at that moment.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Row {
    /// Whose rule is at work: an index into the nodes of the [`Tree`](super::Tree).
    pub node: usize,
    pub environment: String,
    pub expression: String,
    pub place: Place,
    pub action: Action,
    /// The action in words, such as `[T-Add]` or `unify a0 Int`.
    pub step: String,
    /// What this step adds to the substitution.
    pub substitution: Vec<Assignment>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub type_: Option<String>,
    /// Why this step fails. It is then the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<String>,
}

/// The kinds of step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// A rule starts. If it has nothing to do, the row has its type too.
    Rule,
    /// A rule ends, with its type.
    Conclude,
    Unify,
    Instantiate,
    Generalize,
    /// A constraint is written down.
    Constrain,
    /// The unifications for some constraints follow.
    Solve,
    /// A signature is taken for a name's scheme.
    Assume,
    /// The program is refused, though not by a unification.
    Refuse,
}

impl Steps {
    pub(super) fn new(witness: &Witness) -> Self {
        Self::with_row_of(witness, None).0
    }

    /// The steps, and the index of the row that shows an event.
    pub(super) fn with_row_of(witness: &Witness, event: Option<usize>) -> (Self, Option<usize>) {
        let earlier = witness.outline.nodes.first().map_or(0, |node| node.start);
        let generalized =
            witness.trace.events[..earlier].iter().filter_map(|event| match event.step {
                Step::Generalize { name: Some(binder), .. } => Some(binder.name),
                _ => None,
            });
        let in_place = if is_lisp(witness.language) { 1 } else { MOST_IN_PLACE };
        let (environments, ledger) = (Environments::new(witness, in_place), Ledger::new(witness));
        let mut scribe = Scribe {
            witness,
            environments,
            ledger,
            generalized: generalized.collect(),
            rows: vec![],
            moments: vec![],
        };
        let mut root = 0;
        for item in &witness.outline.top {
            match *item {
                Item::Premise(node) => {
                    root = node;
                    scribe.rule(node);
                }
                // The program's own scheme is given below the table.
                Item::Action(event) if matches!(witness.step(event), Step::Generalize { .. }) => {}
                Item::Action(event) => scribe.action(root, event),
            }
        }
        let row = event.and_then(|event| scribe.moments.iter().rposition(|&it| it <= event));
        (Steps { rows: scribe.rows, abbreviations: scribe.environments.abbreviations }, row)
    }

    pub(super) fn blocks(&self, notation: Notation, blank: bool) -> Vec<Block> {
        let cells = |(index, row): (usize, &Row)| {
            let is_new = index == 0 || self.rows[index - 1].environment != row.environment;
            let added = match row.action {
                _ if row.failure.is_some() => format!("{CROSS} fails"),
                Action::Unify if blank => BLANK.into(),
                _ if row.substitution.is_empty() => String::new(),
                _ => substitution(notation, &row.substitution),
            };
            let roomy = |text: &str, room| if blank { widened(text, room) } else { text.into() };
            let environment = roomy(if is_new { &row.environment } else { "" }, ROOM_IN_PASSING);
            // A scheme is long, and the environment is about to show it.
            let type_ = row.type_.as_deref().filter(|_| row.action != Action::Generalize);
            let type_ = roomy(type_.unwrap_or_default(), ROOM_FOR_A_TYPE);
            vec![
                (index + 1).to_string(),
                environment,
                row.expression.clone(),
                roomy(&row.step, ROOM_FOR_A_TYPE),
                added,
                type_,
            ]
        };
        let headings = &["#", "Env", "Expression", "Step", "Subst", "Type"];
        let rows = self.rows.iter().enumerate().map(cells).collect();
        let legend = self.abbreviations.iter().map(Abbreviation::formula).collect();
        vec![Block::Table(Table { headings, rows, carried: Some(1) }), Block::Legend(legend)]
    }
}

struct Scribe<'w, 'a> {
    witness: &'w Witness<'a>,
    environments: Environments<'w, 'a>,
    ledger: Ledger<'a>,
    /// The names that have been generalized so far.
    generalized: Set<Name>,
    rows: Vec<Row>,
    /// The event of each row.
    moments: Vec<usize>,
}

impl<'a> Scribe<'_, 'a> {
    /// Writes the rows of a node, and those of its premises.
    fn rule(&mut self, index: usize) {
        let witness = self.witness;
        let (node, first) = (&witness.outline.nodes[index], self.rows.len());
        let rule = format!("[{}]", witness.rule(node));
        self.row(index, node.subject, (node.start, node.start), Action::Rule, rule);
        for item in &node.items {
            match *item {
                Item::Premise(premise) => self.rule(premise),
                Item::Action(event) => self.action(index, event),
            }
        }
        let Some(end) = node.end else { return };
        let last = match (node.subject, &self.rows[first + 1..]) {
            // Whether a `let` is polymorphic is an answer, so its every use has this row.
            (Subject::Expr(Expr { kind: Kind::Var(name), .. }), [])
                if self.generalized.contains(name) =>
            {
                Some((Action::Instantiate, "instantiate"))
            }
            (_, [] | [Row { action: Action::Instantiate, .. }]) => None,
            (Subject::Definition { .. }, _) => return,
            _ => Some((Action::Conclude, "")),
        };
        if let Some((action, step)) = last {
            self.row(index, node.subject, (node.start, end), action, step.into());
        }
        let type_ = node.type_.map(|type_| witness.type_(type_, witness.after(end)));
        self.rows.last_mut().expect("a rule has a row").type_ = type_;
    }

    fn action(&mut self, node: usize, event: usize) {
        let witness = self.witness;
        let mut subject = witness.outline.nodes[node].subject;
        let show = |type_| Some(witness.type_(type_, witness.before(event)));
        let (action, step, type_) = match witness.step(event) {
            Step::Unify(constraint, _) => {
                subject = maker(constraint);
                (
                    Action::Unify,
                    self.unification(witness.sides(constraint, witness.before(event))),
                    None,
                )
            }
            Step::Constrain(constraint) => {
                let [left, right] = witness.sides(constraint, witness.before(event));
                let name = label(self.ledger.constraint_of[&event]);
                (Action::Constrain, format!("{name}: {left} ~ {right}"), None)
            }
            Step::Solve(_) => {
                let round = &self.ledger.rounds[self.ledger.round_of[&event]];
                (Action::Solve, format!("solve {}", conjunction(&round.constraints)), None)
            }
            Step::Instantiate { instance, .. } => {
                (Action::Instantiate, "instantiate".into(), show(*instance))
            }
            &Step::Generalize { name, scheme, .. } => {
                self.generalized.extend(name.map(|binder| binder.name));
                let names =
                    scheme.quantified().0.iter().map(|&name| witness.printer.show(Type::Var(name)));
                let names = Vec::from_iter(names).join(", ");
                let names =
                    witness.answer(|| if names.is_empty() { "nothing".into() } else { names });
                (Action::Generalize, format!("generalize {names}"), show(scheme))
            }
            Step::Bind(binder, scheme) if has_signature(subject, binder.name) => {
                (Action::Assume, format!("assume {}", binder.name.stem()), show(*scheme))
            }
            Step::Refuse(_) => (Action::Refuse, "compare".into(), None),
            _ => return,
        };
        // What is left to solve at the very end is still about the node, which is done by then.
        let start = witness.outline.nodes[node].start;
        let is_done = witness.outline.nodes[node].end.is_some_and(|end| end < event);
        let row =
            self.row(node, subject, (if is_done { start } else { event }, event), action, step);
        row.substitution = witness.assignments(witness.before(event)..witness.after(event));
        (row.type_, row.failure) = (type_, witness.failure(event));
    }

    /// Adds a row that has the environment of one event, as it was known before another.
    fn row(
        &mut self,
        node: usize,
        subject: Subject<'a>,
        (scope, moment): (usize, usize),
        action: Action,
        step: String,
    ) -> &mut Row {
        let environment = self.environments.show(scope, self.witness.before(moment));
        let (expression, place) = self.witness.quote(subject, LONGEST_EXPRESSION);
        let (substitution, type_, failure) = (vec![], None, None);
        self.moments.push(moment);
        self.rows.push(Row {
            node,
            environment,
            expression,
            place,
            action,
            step,
            substitution,
            type_,
            failure,
        });
        self.rows.last_mut().expect("one was just added")
    }

    /// Nano's lecture writes this as a call, in Haskell.
    fn unification(&self, sides: [String; 2]) -> String {
        let argument =
            |side: String| if side.contains(" -> ") { format!("({side})") } else { side };
        match self.witness.printer.notation {
            Notation::Nano => format!("unify {}", sides.map(argument).join(" ")),
            _ => format!("unify {}", sides.join(" ~ ")),
        }
    }
}

/// Whether `subject` starts by defining `name` with a signature.
fn has_signature(subject: Subject, name: Name) -> bool {
    let (Subject::Expr(Expr { kind: Kind::Let([Binding::Group(group), ..], _), .. })
    | Subject::Rest(_, Binding::Group(group))
    | Subject::Definition { binding: Binding::Group(group), .. }) = subject
    else {
        return false;
    };
    group.iter().any(|it| it.name.name == name && !matches!(it.signature, Signature::Inferred))
}
