//! The steps of inference, each with the environment, the substitution and the derivation then.
//! The derivation, its rules and its notation are those of `explain`.
//!
//! No state is repeated. A step names its scope, its node of the derivation and the length of the
//! substitution, and a type is stored once, with all that it became.

mod history;
mod scopes;
mod words;

use garter_infer::{Settings, Trace};
use garter_ir::{Header, Map, Name, Place, types::Type};
use serde::Serialize;

use super::places::{PlaceId, Places};
use crate::explain::outline::{Item, Subject};
use crate::{explain::witness::Witness, printer::signs};
use history::{History, Readings};
use scopes::Scopes;
use words::{Purpose, purposes};

/// The stepper stops after so many steps.
const MAX_STEPS: usize = 40_000;
/// The most letters of an expression that a judgment shows.
const LONGEST_EXPRESSION: usize = 30;

#[derive(Serialize)]
pub struct Inference {
    steps: Vec<Moment>,
    cut_short: bool,
    /// The step at which a replacement first differs from ours.
    differs: Option<usize>,
    nodes: Vec<Judgment>,
    #[serde(flatten)]
    scopes: Scopes,
    /// The substitution, in the order in which it grew.
    assignments: Vec<(String, History)>,
    #[serde(flatten)]
    readings: Readings,
    /// What stands in an entry of the environment, and in one of the substitution.
    signs: [&'static str; 2],
}

/// One step, and the state just after it.
#[derive(Serialize)]
struct Moment {
    action: &'static str,
    /// A sentence, with code between backquotes.
    says: String,
    place: Option<PlaceId>,
    node: usize,
    scope: usize,
    assigned: usize,
}

/// A node of the derivation: `scope ⊢ expression sign type`.
#[derive(Serialize)]
struct Judgment {
    rule: String,
    expression: String,
    sign: &'static str,
    place: Option<PlaceId>,
    scope: usize,
    parent: Option<usize>,
    /// The step that starts it.
    opened: usize,
    /// The step that ends it, and its type. A definition has none, but gives that step's scope.
    closed: Option<(usize, Option<History>)>,
}

struct Follower<'w, 'a, 'e> {
    witness: &'w Witness<'a>,
    places: &'w mut Places<'e>,
    purposes: Map<Name, Purpose<'a>>,
    differs: Option<usize>,
    out: Inference,
}

/// `differs` is the event at which a replacement first differs from ours.
pub fn follow(
    trace: Trace,
    differs: Option<usize>,
    header: &Header,
    places: &mut Places,
) -> Inference {
    let witness = &Witness::new(trace, header, &Settings::default(), None);
    let notation = witness.printer.notation;
    let mut readings = Readings::default();
    let scopes = Scopes::new(witness, &mut readings);
    let (steps, nodes, assignments) = Default::default();
    let signs = [if witness.is_lisp() { "↦" } else { ":" }, signs(notation)[1]];
    let out = Inference {
        steps,
        cut_short: false,
        differs: None,
        nodes,
        scopes,
        assignments,
        readings,
        signs,
    };
    let mut this =
        Follower { witness, places, differs, purposes: purposes(&witness.trace.events), out };
    let is_whole = this.items(&witness.outline.top, None).is_some();

    let mut out = Inference { cut_short: witness.trace.cut_short || !is_whole, ..this.out };
    let assigned = out.steps.last().map_or(0, |step| step.assigned);
    for (index, (&name, &type_)) in witness.trace.subst.assignments()[..assigned].iter().enumerate()
    {
        let history = out.readings.history(witness, type_, index + 1);
        out.assignments.push((notation.show(&Type::Var(name)).to_string(), history));
    }
    out
}

/// Each of these gives `None` once there is no room for another step.
impl Follower<'_, '_, '_> {
    fn items(&mut self, items: &[Item], of: Option<usize>) -> Option<()> {
        // What is done for the program as a whole is told at its last judgment.
        let mut root = 0;
        items.iter().try_for_each(|item| match *item {
            Item::Premise(node) => {
                root = node;
                self.node(node, of)
            }
            Item::Action(event) => match self.describe(event) {
                Some((action, says, place)) => {
                    self.step(of.unwrap_or(root), [event; 2], (action, says), place)
                }
                None => Some(()),
            },
        })
    }

    fn node(&mut self, index: usize, parent: Option<usize>) -> Option<()> {
        let witness = self.witness;
        let node = &witness.outline.nodes[index];
        let (expression, place) = witness.quote(node.subject, LONGEST_EXPRESSION);
        let (sign, is_definition) = match node.subject {
            Subject::Definition { .. } => (if witness.is_lisp() { "→" } else { "gives" }, true),
            _ => (witness.has_type(), false),
        };
        self.out.nodes.push(Judgment {
            rule: witness.rule(node),
            expression,
            sign,
            place: self.places.number(place),
            scope: self.out.scopes.number(witness, node.start, &mut self.out.readings),
            parent,
            opened: self.out.steps.len(),
            closed: None,
        });
        // A constant or a plain variable takes one step, not two.
        if !node.items.is_empty() || node.end.is_none() {
            self.step(index, [node.start; 2], ("start", self.starts(node)), None)?;
            self.items(&node.items, Some(index))?;
        }
        let Some(end) = node.end else { return Some(()) };
        let scope = if is_definition { end } else { node.start };
        self.step(index, [scope, end], ("type", self.ends(node, end)), None)?;
        let (assigned, readings) = (witness.trace.events[end].assigned, &mut self.out.readings);
        let history = node.type_.map(|type_| readings.history(witness, type_, assigned));
        self.out.nodes[index].closed = Some((self.out.steps.len() - 1, history));
        Some(())
    }

    /// Adds a step that has the environment of one event, and the substitution of another.
    fn step(
        &mut self,
        node: usize,
        [scope, event]: [usize; 2],
        (action, says): (&'static str, String),
        place: Option<Place>,
    ) -> Option<()> {
        let out = &mut self.out;
        let place = place.and_then(|it| self.places.number(it)).or(out.nodes.get(node)?.place);
        let scope = out.scopes.number(self.witness, scope, &mut out.readings);
        let assigned = self.witness.trace.events[event].assigned;
        // The event itself may have no step. Then it is told at the last that does not come after it.
        if self.differs.is_some_and(|differs| event <= differs) {
            out.differs = Some(out.steps.len()).filter(|&step| step < MAX_STEPS);
        }
        let moment = Moment { action, says, place, node, scope, assigned };
        (out.steps.len() < MAX_STEPS).then(|| out.steps.push(moment))
    }
}
