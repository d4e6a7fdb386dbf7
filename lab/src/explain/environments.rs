//! Writes environments, and gives names to the long ones.
//!
//! ```text
//! [x: a0]      Γ1, y: a3      where Γ1 = [id: forall a0. (a0) => a0]
//! ```
//!
//! The last few parameters are written in place, since unification changes their types. All else
//! goes under a name. That depends on no type, so a worksheet and its key have the same names.

use garter_infer::{Scope, Step};
use garter_ir::core::{Expr, Kind};
use garter_ir::{Map, Name, Set, types::Type};
use serde::Serialize;

use super::bindings::{binders, is_predefined};
use super::{source::is_lisp, witness::Witness};

/// What a name such as `Γ1`, `C2` or `θ` stands for.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Abbreviation {
    pub name: String,
    pub meaning: String,
}

impl Abbreviation {
    pub(super) fn formula(&self) -> String {
        format!("{} = {}", self.name, self.meaning)
    }
}

/// A name, its scheme, and the scope that it extends.
type Entry<'a> = (Name, Type<'a>, Scope);

/// The environments of one view.
pub(super) struct Environments<'w, 'a> {
    witness: &'w Witness<'a>,
    most_in_place: usize,
    /// The name of each scope, by its number. The empty one has none.
    names: Map<usize, Option<String>>,
    pub abbreviations: Vec<Abbreviation>,
    /// The names of `let`s and `def`s, the basis among them.
    defined: Set<Name>,
    /// The names whose types a worksheet gives: the assumptions and the basis.
    given: Set<Name>,
    /// The names that the part being shown binds or uses. The others are left out.
    relevant: Set<Name>,
}

impl<'w, 'a> Environments<'w, 'a> {
    pub fn new(witness: &'w Witness<'a>, most_in_place: usize) -> Self {
        let mut given: Set<Name> = witness.assumed.iter().map(|&(name, _)| name).collect();
        let (mut defined, mut relevant) = (Set::default(), given.clone());
        for event in &witness.trace.events {
            if let Step::EnterBinding(binding) = event.step {
                let binders = binders(binding);
                defined.extend(binders.iter().map(|binder| binder.name));
                given.extend(
                    binders.iter().filter(|it| is_predefined(it)).map(|binder| binder.name),
                );
            }
        }
        for node in &witness.outline.nodes {
            let steps =
                witness.actions(node).map(|(_, step)| step).chain([witness.step(node.start)]);
            let names = steps.filter_map(|step| match *step {
                Step::Bind(binder, _) => Some(binder.name),
                Step::Enter(&Expr { kind: Kind::Var(name), .. }) => Some(name),
                _ => None,
            });
            relevant.extend(names.filter(|name| name.stem() != Name::new("_")));
        }
        let (names, abbreviations) = (Map::default(), vec![]);
        let mut environments =
            Environments { witness, most_in_place, names, abbreviations, defined, given, relevant };
        // nano-ML always starts from its basis, Γ0.
        if let Some(first) = witness.outline.nodes.first().filter(|_| is_lisp(witness.language)) {
            environments.name(witness.trace.events[first.start].scope, witness.before(first.start));
        }
        environments
    }

    /// The environment of an event, when so many variables were assigned.
    pub fn show(&mut self, event: usize, assigned: usize) -> String {
        let scope = self.witness.trace.events[event].scope;
        let entries = self.witness.trace.env.entries_of(scope).take(self.most_in_place + 1);
        let is_parameter = |&(name, scheme, _): &Entry| {
            let is_mono = !matches!(scheme, Type::Forall(..)) && !is_lisp(self.witness.language);
            !self.defined.contains(&name) && (is_mono || !self.given.contains(&name))
        };
        let mut newest: Vec<_> = entries.take_while(is_parameter).collect();
        if newest.len() > self.most_in_place {
            newest.clear();
        }
        let base = self.name(newest.last().map_or(scope, |&(.., outer)| outer), assigned);
        self.extended(base, &self.entries(newest, assigned))
    }

    /// `base` with more entries, each a name and a type.
    pub fn extended(&self, base: Option<String>, entries: &[(String, String)]) -> String {
        let in_lisp = is_lisp(self.witness.language);
        let entry = |(name, type_): &(String, String)| {
            format!("{name}{}{type_}", if in_lisp { " ↦ " } else { ": " })
        };
        let entries = Vec::from_iter(entries.iter().map(entry)).join(", ");
        match base {
            Some(base) if entries.is_empty() => base,
            _ if in_lisp => format!("{}{{{entries}}}", base.unwrap_or_default()),
            Some(base) => format!("{base}, {entries}"),
            None => format!("[{entries}]"),
        }
    }

    /// The scheme of a name.
    pub fn scheme(&self, name: Name, scheme: Type<'a>, assigned: usize) -> String {
        match self.witness.blank && self.given.contains(&name) {
            true => self.witness.printer.show(self.witness.printer.respelt(scheme)),
            false => self.witness.type_(scheme, assigned),
        }
    }

    /// The name of a scope. It is defined as the nearest scope that has one, and more entries.
    fn name(&mut self, scope: Scope, assigned: usize) -> Option<String> {
        if let Some(name) = self.names.get(&scope.number()) {
            return name.clone();
        }
        let (mut newest, mut name, mut inner) = (vec![], None, scope);
        for (bound, scheme, outer) in self.witness.trace.env.entries_of(scope) {
            newest.push((bound, self.witness.unless_a_macro(inner, scheme), outer));
            inner = outer;
            if let Some(base) = self.names.get(&outer.number()) {
                name = base.clone();
                break;
            }
        }
        let entries = self.entries(newest, assigned);
        let number = self.abbreviations.len() + usize::from(!is_lisp(self.witness.language));
        if !entries.is_empty() || number == 0 {
            let meaning =
                if entries.is_empty() { "{…}".into() } else { self.extended(name, &entries) };
            self.abbreviations.push(Abbreviation { name: format!("Γ{number}"), meaning });
            name = Some(format!("Γ{number}"));
        }
        self.names.insert(scope.number(), name.clone());
        name
    }

    /// The entries that matter, the oldest first. A basis may have several copies of a name.
    fn entries(&self, newest: Vec<Entry<'a>>, assigned: usize) -> Vec<(String, String)> {
        let mut copies = Set::default();
        let matters = |(name, ..): &Entry| {
            self.relevant.contains(name)
                && (!self.given.contains(name) || copies.insert(name.stem()))
        };
        let entry = |(name, scheme, _): Entry<'a>| {
            (self.witness.spell(name), self.scheme(name, scheme, assigned))
        };
        newest.into_iter().rev().filter(matters).map(entry).collect()
    }
}
