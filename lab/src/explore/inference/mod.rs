//! The steps of inference, each with the environment, the substitution and the derivation then.
//!
//! No state is repeated. A step names its scope, its node of the derivation and the length of the
//! substitution, and a type is stored once, as the [`History`] of what it became.

mod words;

use garter_infer::{Event, Scope, Step, Trace, free_variables};
use garter_ir::core::{Binding, Expr, Kind};
use garter_ir::types::Type;
use garter_ir::{Map, Notation, Place};
use serde::Serialize;

use super::places::{PlaceId, Places};
use super::types::{glimpse, write};
use words::rule;

/// The stepper stops after so many steps.
const MAX_STEPS: usize = 40_000;
/// A type is brought up to date so many times. After that the substitution says the rest.
const MAX_CHANGES: usize = 24;

/// What a type reads as, from each length of the substitution on.
type History = Vec<(usize, String)>;

#[derive(Default, Serialize)]
pub struct Inference {
    steps: Vec<Moment>,
    cut_short: bool,
    /// The step at which a replacement first differs from ours.
    differs: Option<usize>,
    nodes: Vec<Judgment>,
    /// Scope `n` is entry `n - 1` and those of its outer scope. Scope 0 is empty.
    entries: Vec<Entry>,
    /// The substitution, in the order in which it grew.
    assignments: Vec<(String, History)>,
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

/// A node of the derivation: `scope ⊢ place : type`.
#[derive(Serialize)]
struct Judgment {
    rule: &'static str,
    place: Option<PlaceId>,
    scope: usize,
    parent: Option<usize>,
    /// The step that starts it.
    opened: usize,
    /// The step that ends it, and its type.
    closed: Option<(usize, History)>,
}

#[derive(Serialize)]
struct Entry {
    name: String,
    scheme: History,
    outer: usize,
}

struct Follower<'t, 'a, 'e> {
    trace: &'t Trace<'a>,
    notation: Notation,
    places: &'t mut Places<'e>,
    out: Inference,
    scopes: Map<Scope, usize>,
    /// The nodes that have been started and not ended, the innermost last.
    open: Vec<usize>,
}

/// `differs` is the event at which a replacement first differs from ours.
pub fn follow(
    trace: &Trace,
    differs: Option<usize>,
    notation: Notation,
    places: &mut Places,
) -> Inference {
    let (out, scopes) = (Inference::default(), Map::default());
    let mut this = Follower { trace, notation, places, out, scopes, open: vec![] };
    let mut events = trace.events.iter().peekable();
    while let Some(event) = events.next_if(|_| this.out.steps.len() < MAX_STEPS) {
        match event.step {
            // The basis of a language is not the user's to read.
            Step::EnterBinding(binding) if is_basis(binding) => {
                let ends = |it: &&Event| matches!(it.step, Step::LeaveBinding(left) if std::ptr::eq(left, binding));
                let outer = this.scope(event);
                this.scopes.extend(events.find(ends).map(|end| (end.scope, outer)));
            }
            // A constant or a plain variable takes one step, not two.
            Step::Enter(expr)
                if events.peek().is_some_and(|it| matches!(it.step, Step::Leave(..))) =>
            {
                this.open(event, rule(expr), extent(expr));
            }
            _ => this.step(event),
        }
        if differs.is_some_and(|index| std::ptr::eq(event, &trace.events[index])) {
            this.out.differs = this.out.steps.len().checked_sub(1);
        }
    }
    this.out.cut_short = trace.cut_short || events.peek().is_some();

    let assigned = this.out.steps.last().map_or(0, |step| step.assigned);
    for (index, (&name, &type_)) in trace.subst.assignments().iter().take(assigned).enumerate() {
        let assignment = (write(notation, Type::Var(name)), this.history(type_, index + 1));
        this.out.assignments.push(assignment);
    }
    this.out
}

impl<'a> Follower<'_, 'a, '_> {
    fn step(&mut self, event: &Event<'a>) {
        let Some((action, says, place)) = self.describe(event) else { return };
        match event.step {
            Step::Enter(expr) => self.open(event, rule(expr), extent(expr)),
            Step::EnterFunction(function, _) => {
                self.open(event, "Def", function.name.place.to(function.body.place));
            }
            _ => {}
        }
        let node = self.open.last().copied().unwrap_or(0);
        if let Step::Leave(_, type_) | Step::LeaveFunction(_, type_) = event.step {
            let closed = (self.out.steps.len(), self.history(type_, event.assigned));
            self.out.nodes[node].closed = Some(closed);
            self.open.pop();
        }
        let of_node = self.out.nodes.get(node).and_then(|node| node.place);
        let place = place.and_then(|place| self.places.number(place)).or(of_node);
        let (scope, assigned) = (self.scope(event), event.assigned);
        self.out.steps.push(Moment { action, says, place, node, scope, assigned });
    }

    fn open(&mut self, event: &Event, rule: &'static str, place: Place) {
        let (place, scope) = (self.places.number(place), self.scope(event));
        let (parent, opened) = (self.open.last().copied(), self.out.steps.len());
        self.open.push(self.out.nodes.len());
        self.out.nodes.push(Judgment { rule, place, scope, parent, opened, closed: None });
    }

    /// The number of the event's scope, whose new entries are recorded.
    fn scope(&mut self, event: &Event) -> usize {
        let (mut new, mut known) = (vec![], event.scope);
        for (name, scheme, outer) in self.trace.env.entries_of(event.scope) {
            if self.scopes.contains_key(&known) {
                break;
            }
            new.push((known, name, scheme));
            known = outer;
        }
        let mut outer = self.scopes.get(&known).copied().unwrap_or(0);
        for (scope, name, scheme) in new.into_iter().rev() {
            let (name, scheme) = (name.stem().to_string(), self.history(scheme, event.assigned));
            self.out.entries.push(Entry { name, scheme, outer });
            outer = self.out.entries.len();
            self.scopes.insert(scope, outer);
        }
        outer
    }

    fn history(&self, type_: Type<'a>, from: usize) -> History {
        let subst = &self.trace.subst;
        let mut state = Some((from, type_));
        let changes = std::iter::from_fn(|| {
            let (assigned, before) = state?;
            let seen = glimpse(subst.arena(), &subst.as_of(assigned), before);
            let turns = free_variables(seen).into_iter();
            let next = turns.filter_map(|name| subst.assignments().get_index_of(&name)).min();
            state = next.map(|index| (index + 1, seen));
            Some((assigned, write(self.notation, seen)))
        });
        changes.take(MAX_CHANGES).collect()
    }
}

fn is_basis(binding: &Binding) -> bool {
    let place = match binding {
        Binding::Value(binder, _) => Some(binder.place),
        Binding::Group(group) => group.first().map(|function| function.name.place),
    };
    place.is_some_and(Place::is_empty)
}

/// The definitions of a nano-ML file are a `let` that has only its body's place. It gets none here.
fn extent(expr: &Expr) -> Place {
    let is_outside = |child: &&Expr| {
        child.place.source != expr.place.source || child.place.start < expr.place.start
    };
    let is_file = matches!(expr.kind, Kind::Let(..)) && expr.children().iter().any(is_outside);
    if is_file { Place::START } else { expr.place }
}
