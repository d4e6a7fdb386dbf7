//! What the views ask about a run of inference. On a worksheet every answer is a blank.
//!
//! A worksheet is made from a rehearsal, in which nothing is unified and nothing fails. So its rows
//! and rules cannot depend on the types.

use std::ops::Range;

use garter_infer::{
    Algorithm, Constraint, Event, Scope, Settings, Site, Step, Trace, free_variables,
};
use garter_ir::core::{Binding, Expr, Kind, Signature};
use garter_ir::{Header, Language, Map, Name, Notation, Place, Set, types::Type};

use super::bindings::{binders, extent};
use super::outline::{Item, Node, Outline, Subject};
use super::source::{Sources, is_lisp};
use crate::page::BLANK;
use crate::printer::{Assignment, Printer};
use crate::solver::failure;

/// A run of inference, and the means to show it.
pub(crate) struct Witness<'a> {
    pub trace: Trace<'a>,
    pub outline: Outline<'a>,
    pub(super) sources: Sources,
    pub printer: Printer<'a>,
    pub language: Language,
    pub blank: bool,
    pub assumed: Vec<(Name, Type<'a>)>,
    /// The numbers of the scopes whose newest name is a macro.
    macros: Set<usize>,
    /// Variables that are shown under the name that an assumption gave them.
    renaming: Vec<(Name, Type<'a>)>,
}

impl<'a> Witness<'a> {
    /// Outlines the part of `trace` that is about `only`, or all of it.
    pub fn new(
        trace: Trace<'a>,
        header: &Header,
        settings: &Settings<'a>,
        only: Option<Name>,
    ) -> Self {
        let (language, sources) = (header.language, Sources::new(header));
        let outline = Outline::new(&trace.events, &sources, language, only);
        let notation =
            if language == Language::NanoMl { Notation::Slides } else { language.notation() };
        let printer = Printer::new(trace.subst.arena(), notation);
        let has_macros = settings.algorithm == Algorithm::Macro && !settings.monomorphic;
        let macros = if has_macros { macro_scopes(&trace.events) } else { Set::default() };
        let (blank, assumed) = (settings.rehearsal, settings.assumptions.clone());
        Witness {
            trace,
            outline,
            sources,
            printer,
            language,
            blank,
            assumed,
            macros,
            renaming: vec![],
        }
    }

    /// Has an assumed variable keep its name, where unification only made it a fresh one.
    pub fn keep_assumed_names(&mut self) {
        let written =
            Vec::from_iter(self.assumed.iter().flat_map(|&(_, scheme)| free_variables(scheme)));
        for &variable in &written {
            if let Type::Var(now) = self.trace.subst.head(Type::Var(variable))
                && !written.contains(&now)
            {
                self.renaming.push((now, Type::Var(variable)));
            }
        }
    }

    /// The `scheme` of the newest name of `scope`. A macro has none.
    pub fn unless_a_macro(&self, scope: Scope, scheme: Type<'a>) -> Type<'a> {
        if self.macros.contains(&scope.number()) { Type::named("macro") } else { scheme }
    }

    /// A name as the user writes it.
    pub fn spell(&self, name: Name) -> String {
        let text = name.stem().to_string();
        let is_operator = self.language == Language::Nano && text.starts_with([':', '=', '/']);
        self.printer.charged(if is_operator { format!("({text})") } else { text })
    }

    /// The step of an event.
    pub fn step(&self, event: usize) -> &Step<'a> {
        &self.trace.events[event].step
    }

    /// All that happens in `node` and its premises.
    pub fn events(&self, node: &Node) -> &[Event<'a>] {
        &self.trace.events[node.start..node.end.map_or(self.trace.events.len(), |end| end + 1)]
    }

    /// The actions of `node` itself, each with its event.
    pub fn actions<'w>(&'w self, node: &'w Node) -> impl Iterator<Item = (usize, &'w Step<'a>)> {
        node.items.iter().filter_map(Item::action).map(|event| (event, self.step(event)))
    }

    /// How many variables were assigned before an event.
    pub fn before(&self, event: usize) -> usize {
        event.checked_sub(1).map_or(0, |previous| self.trace.events[previous].assigned)
    }

    /// The same after it. What a unification that fails has assigned does not count.
    pub fn after(&self, event: usize) -> usize {
        if self.step(event).has_failed() {
            self.before(event)
        } else {
            self.trace.events[event].assigned
        }
    }

    /// An answer, or a blank in its place.
    pub fn answer(&self, find: impl FnOnce() -> String) -> String {
        if self.blank { BLANK.into() } else { find() }
    }

    /// A type, as it was known when so many variables were assigned.
    pub fn type_(&self, type_: Type<'a>, assigned: usize) -> String {
        let known = || self.trace.subst.as_of(assigned).apply(type_);
        let renamed = || match self.renaming[..] {
            [] => known(),
            _ => known().substitute(self.printer.arena, self.renaming.iter().copied()),
        };
        self.answer(|| self.printer.found(|| self.printer.respelt(renamed())))
    }

    /// The two sides of a constraint.
    pub fn sides(&self, constraint: &Constraint<'a>, assigned: usize) -> [String; 2] {
        let mut sides = [constraint.expected, constraint.found];
        if is_turned(constraint) {
            sides.reverse();
        }
        sides.map(|side| self.type_(side, assigned))
    }

    /// The assignments with these numbers, each as it stood after the last of them.
    pub fn assignments(&self, numbers: Range<usize>) -> Vec<Assignment> {
        let then = self.trace.subst.as_of(numbers.end);
        let made = self.trace.subst.assignments()[numbers].keys().map(|&variable| Assignment {
            variable: self.printer.show(Type::Var(variable)),
            type_: self.printer.found(|| then.apply(Type::Var(variable))),
        });
        made.collect()
    }

    /// Why an event fails, if it does.
    pub fn failure(&self, event: usize) -> Option<String> {
        match self.step(event) {
            Step::Unify(_, unification) => failure(&self.printer, &self.trace.subst, unification),
            Step::Refuse(error) => Some(error.message.trim_start_matches("Type error: ").into()),
            _ => None,
        }
    }

    /// Whether it is explained as nano-ML's lecture does.
    pub fn is_lisp(&self) -> bool {
        is_lisp(self.language)
    }

    /// What stands between an expression and its type. Garter and Nano have other uses for `:`.
    pub fn has_type(&self) -> &'static str {
        if matches!(self.language, Language::Garter | Language::Nano) { "::" } else { ":" }
    }

    /// The names that a definition has bound, each with its scheme.
    pub fn defined(&self, node: &Node<'a>) -> Vec<(Name, Type<'a>)> {
        let (Subject::Definition { binding, .. }, Some(_)) = (node.subject, node.end) else {
            return vec![];
        };
        let bound = self.actions(node).filter_map(|(event, step)| match *step {
            Step::Bind(binder, scheme) => {
                Some((binder.name, self.unless_a_macro(self.trace.events[event].scope, scheme)))
            }
            _ => None,
        });
        let schemes: Map<Name, Type> = bound.collect();
        let entry = |name: Name| Some((name, *schemes.get(&name)?));
        binders(binding).iter().filter_map(|binder| entry(binder.name)).collect()
    }

    /// Where a subject is, after the keyword that its place leaves out.
    pub fn whereabouts(&self, subject: Subject<'a>) -> (&'static str, Place) {
        let from =
            |binding: &Binding, place| (self.sources.keyword(binding), extent(binding).to(place));
        match subject {
            Subject::Expr(expr) => ("", expr.place),
            Subject::Rest(whole, binding) => from(binding, whole.place),
            Subject::Definition { binding, at_top: true } if is_lisp(self.language) => (
                "",
                self.sources
                    .form_around(binders(binding).first().map_or(Place::START, |it| it.place)),
            ),
            Subject::Definition { binding, .. } => from(binding, extent(binding)),
            Subject::Function(function) => ("", function.name.place.to(function.body.place)),
        }
    }

    /// The text of a subject, in at most `longest` letters, and its place.
    pub fn quote(&self, subject: Subject<'a>, longest: usize) -> (String, Place) {
        let (keyword, place) = self.whereabouts(subject);
        let text = match subject {
            Subject::Expr(expr) => self.sources.expression(expr, longest),
            Subject::Function(function) => self.sources.function(function, longest),
            Subject::Rest(_, binding) | Subject::Definition { binding, .. } => {
                let made = self.sources.made(binding, longest);
                made.unwrap_or_else(|| self.sources.excerpt(keyword, place, longest))
            }
        };
        (text, place)
    }
}

/// Whose rule made a constraint.
pub(super) fn maker<'a>(constraint: &Constraint<'a>) -> Subject<'a> {
    match constraint.site {
        Site::Operand(whole, _) | Site::Call(whole) => Subject::Expr(whole),
        Site::Result(function) => Subject::Function(function),
    }
}

/// Whether a constraint is written with what was found first. The lectures put an operand's type
/// before the `Int` or the `Bool` that it must be.
pub(crate) fn is_turned(constraint: &Constraint) -> bool {
    match constraint.site {
        Site::Operand(&Expr { kind: Kind::If(test, ..), .. }, operand) => {
            std::ptr::eq(test, operand)
        }
        Site::Operand(..) => matches!(constraint.expected, Type::Int | Type::Bool),
        Site::Call(_) | Site::Result(_) => false,
    }
}

/// A binding ends by bringing its names into scope. Those without signatures are then macros.
fn macro_scopes(events: &[Event]) -> Set<usize> {
    let mut scopes = Set::default();
    for (end, event) in events.iter().enumerate() {
        let count = match event.step {
            Step::LeaveBinding(Binding::Value(..)) => 1,
            Step::LeaveBinding(Binding::Group(group)) => {
                group.iter().filter(|it| matches!(it.signature, Signature::Inferred)).count()
            }
            _ => continue,
        };
        let last_bound = events[..end]
            .iter()
            .rev()
            .take(count)
            .take_while(|it| matches!(it.step, Step::Bind(..)));
        scopes.extend(last_bound.map(|event| event.scope.number()));
    }
    scopes
}
