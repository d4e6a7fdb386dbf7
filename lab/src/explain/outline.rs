//! Groups the events of a trace by the rule that they belong to. All the views read this outline.
//!
//! ```text
//! Enter(f(1)) Enter(f) Leave Enter(1) Leave Fresh Unify Leave
//!     =>   f(1): premise f, premise 1, action Fresh, action Unify
//! ```
//!
//! It also undoes what the readers did: the basis goes, each definition of a nano-ML file is a
//! derivation of its own, and a run of `let`s is nested again.

use std::ptr;

use garter_infer::{Event, Step};
use garter_ir::core::{Binder, Binding, Expr, Function, Kind};
use garter_ir::{Language, Name, Place, Set, types::Type};

use super::bindings::{binders, is_predefined, top_level};
use super::source::{Sources, is_lisp};

/// The uses of rules, each before its premises.
#[derive(Default)]
pub(crate) struct Outline<'a> {
    pub nodes: Vec<Node<'a>>,
    /// The nodes that are no premise, and then what is done for the program as a whole.
    pub top: Vec<Item>,
}

/// One use of a rule. Events are named by their indices in the trace.
pub(crate) struct Node<'a> {
    pub subject: Subject<'a>,
    pub start: usize,
    /// Missing if inference failed first.
    pub end: Option<usize>,
    pub type_: Option<Type<'a>>,
    pub items: Vec<Item>,
}

/// What a rule is used on.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Expr(&'a Expr<'a>),
    /// A run of `let`s, from a later binding on.
    Rest(&'a Expr<'a>, &'a Binding<'a>),
    /// A binding that stands alone, at the top of a file or not.
    Definition {
        binding: &'a Binding<'a>,
        at_top: bool,
    },
    Function(&'a Function<'a>),
}

/// One thing that a rule does.
#[derive(Clone, Copy)]
pub(crate) enum Item {
    /// It needs this node.
    Premise(usize),
    /// It takes the step of this event.
    Action(usize),
}

impl Item {
    pub fn premise(&self) -> Option<usize> {
        if let Item::Premise(node) = self { Some(*node) } else { None }
    }

    pub fn action(&self) -> Option<usize> {
        if let Item::Action(event) = self { Some(*event) } else { None }
    }
}

impl<'a> Outline<'a> {
    /// The outline of a whole program, or of the definitions of the name `only`.
    pub(super) fn new(
        events: &[Event<'a>],
        sources: &Sources,
        language: Language,
        only: Option<Name>,
    ) -> Self {
        let Some(&Event { step: Step::Enter(main), .. }) = events.first() else {
            return Outline::default();
        };
        let (definitions, value) = top_level(main);
        let definitions: Set<_> = definitions.into_iter().map(ptr::from_ref).collect();
        let value = value.filter(|_| only.is_none()).map(own_part);
        let mut builder =
            Builder { outline: Outline::default(), open: vec![], events, sources, language };
        // A macro's expansion meets a definition again.
        let mut shown = Set::default();
        for (index, event) in events.iter().enumerate() {
            match event.step {
                _ if !builder.open.is_empty() => builder.take(index),
                Step::EnterBinding(binding)
                    if let Some(rest @ Subject::Rest(_, first)) = value
                        && ptr::eq(binding, first) =>
                {
                    builder.start(rest, index);
                }
                Step::EnterBinding(binding) => {
                    let at_top = definitions.contains(&ptr::from_ref(binding));
                    let is_wanted = |binder: &&Binder| {
                        !is_predefined(binder)
                            && only.map_or(at_top, |name| binder.name.stem() == name)
                    };
                    if binders(binding).iter().any(is_wanted)
                        && shown.insert(ptr::from_ref(binding))
                    {
                        builder.start(Subject::Definition { binding, at_top }, index);
                    }
                }
                Step::Enter(expr) if matches!(value, Some(Subject::Expr(it)) if ptr::eq(expr, it)) =>
                {
                    builder.start(Subject::Expr(expr), index);
                }
                Step::Generalize { name: None, .. } if value.is_some() => {
                    builder.add(Item::Action(index))
                }
                // Constraints that no definition has solved.
                Step::Solve(_) if only.is_none() && !builder.outline.nodes.is_empty() => {
                    let is_part = |&later: &usize| matches!(events[later].step, Step::Unify(..));
                    let solving = (index + 1..events.len()).take_while(is_part);
                    [index]
                        .into_iter()
                        .chain(solving)
                        .for_each(|event| builder.add(Item::Action(event)));
                }
                _ => {}
            }
        }
        builder.outline
    }

    /// The nodes that are no premise.
    pub fn roots(&self) -> impl Iterator<Item = &Node<'a>> {
        self.top.iter().filter_map(Item::premise).map(|root| &self.nodes[root])
    }

    /// The events of all the actions, in order.
    pub fn actions(&self) -> Vec<usize> {
        let items = self.nodes.iter().flat_map(|node| &node.items).chain(&self.top);
        let mut actions = Vec::from_iter(items.filter_map(Item::action));
        actions.sort_unstable();
        actions
    }
}

/// A Garter program without the definitions that it starts with and the user did not write: those
/// of the library, and those that stand for its data types.
fn own_part<'a>(main: &'a Expr<'a>) -> Subject<'a> {
    let Kind::Let(bindings, body) = main.kind else { return Subject::Expr(main) };
    let is_generated = |binding: &Binding| match binding {
        Binding::Value(binder, _) => binder.place == Place::START,
        Binding::Group(_) => binders(binding).into_iter().all(is_predefined),
    };
    match bindings.iter().position(|binding| !is_generated(binding)) {
        Some(0) => Subject::Expr(main),
        Some(first) => Subject::Rest(main, &bindings[first]),
        None => Subject::Expr(body),
    }
}

struct Builder<'a, 't> {
    outline: Outline<'a>,
    /// The nodes that are under way, the outermost first.
    open: Vec<usize>,
    events: &'t [Event<'a>],
    sources: &'t Sources,
    language: Language,
}

impl<'a> Builder<'a, '_> {
    /// Takes an event into the node that is under way.
    fn take(&mut self, index: usize) {
        let current = self.outline.nodes[self.open[self.open.len() - 1]].subject;
        match (&self.events[index].step, current) {
            (&Step::Enter(expr), Subject::Expr(whole)) if self.is_made_for(expr, whole) => {}
            (&Step::Enter(expr), _) => self.start(Subject::Expr(expr), index),
            (&Step::Leave(_, type_), Subject::Rest(..)) => {
                self.finish(index, Some(type_));
                if !self.open.is_empty() {
                    self.take(index);
                }
            }
            (&Step::Leave(expr, type_), Subject::Expr(whole)) if ptr::eq(expr, whole) => {
                self.finish(index, Some(type_));
            }
            (&Step::EnterFunction(function, _), _) => {
                self.start(Subject::Function(function), index)
            }
            (&Step::LeaveFunction(_, type_), _) => self.finish(index, Some(type_)),
            (&Step::EnterBinding(binding), Subject::Expr(whole) | Subject::Rest(whole, _)) => {
                let is_first =
                    matches!(whole.kind, Kind::Let([first, ..], _) if ptr::eq(first, binding));
                if !is_first && !is_lisp(self.language) {
                    self.start(Subject::Rest(whole, binding), index);
                }
            }
            (Step::LeaveBinding(_), Subject::Definition { .. }) => self.finish(index, None),
            (Step::Leave(..) | Step::EnterBinding(_) | Step::LeaveBinding(_), _) => {}
            _ => self.add(Item::Action(index)),
        }
    }

    /// Whether `expr` is only a part of how Typed uScheme's reader writes `set` or `while`.
    fn is_made_for(&self, expr: &Expr, whole: &Expr) -> bool {
        self.language == Language::TypedUscheme
            && expr.place == whole.place
            && matches!(&*self.sources.head(whole.place), "set" | "while")
    }

    fn start(&mut self, subject: Subject<'a>, start: usize) {
        let node = self.outline.nodes.len();
        self.outline.nodes.push(Node { subject, start, end: None, type_: None, items: vec![] });
        self.add(Item::Premise(node));
        self.open.push(node);
    }

    fn add(&mut self, item: Item) {
        match self.open.last() {
            Some(&node) => self.outline.nodes[node].items.push(item),
            None => self.outline.top.push(item),
        }
    }

    fn finish(&mut self, end: usize, type_: Option<Type<'a>>) {
        let node = &mut self.outline.nodes[self.open.pop().expect("a rule is under way")];
        (node.end, node.type_) = (Some(end), type_);
    }
}
