//! Infers the program again with some expressions replaced, and counts the clashes.
//!
//! A *step* is an outermost binding, or the expression after them all. A trial infers only the
//! steps that it changes, and then those that use a name whose scheme has changed.

use std::collections::BTreeSet;
use std::rc::Rc;

use garter_ir::core::{Binding, Expr, Kind};
use garter_ir::{Language, Map, Name, OrderedSet, types::Type};

use crate::infer::inferrer::{Inferrer, Node};
use crate::infer::{Algorithm, Scope, Settings, Site, free_variables, same_scheme};

/// The work that all the trials of a program may do, beyond that of inferring it once more. A
/// unit is about one node.
const BUDGET: usize = 60_000;
/// What it costs to start a trial, and to start one of its steps.
const OVERHEAD: usize = 12;

/// A unification, by the labels of the node that asks for it and of its operand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot(u32, u32);

/// A function asks for the type of its body, and has no label.
const FUNCTION: u32 = u32::MAX;

impl Spot {
    /// Stands for an error that is no unification's.
    pub const NOWHERE: Spot = Spot(u32::MAX, u32::MAX);

    pub fn of(site: Site) -> Spot {
        match site {
            Site::Operand(whole, operand) => Spot(whole.label, operand.label),
            Site::Call(call) => Spot(call.label, call.label),
            Site::Result(function) => Spot(FUNCTION, function.body.label),
        }
    }

    /// The label of the node at which the unification is made.
    pub fn label(self) -> u32 {
        if self.0 == FUNCTION { self.1 } else { self.0 }
    }
}

/// A unification that fails, and the step that it is in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clash {
    pub step: usize,
    pub spot: Spot,
}

/// Labels, each with what stands in for its expression.
pub type StandIns<'a> = Vec<(u32, &'a Expr<'a>)>;

/// What an [`Inferrer`] has while it makes a trial. It then writes no message.
pub struct Trial<'a> {
    stand_ins: Map<u32, &'a Expr<'a>>,
    /// The schemes of the outermost names, for those that are not inferred again.
    known: Rc<Map<Name, Type<'a>>>,
    pub clashes: Vec<Spot>,
    /// The scope of the last stand-in.
    pub scope: Scope,
}

impl<'a> Inferrer<'a> {
    /// What is to be inferred in the place of `expr`.
    pub(in crate::infer) fn stand_in(&mut self, expr: &'a Expr<'a>) -> &'a Expr<'a> {
        let Some(trial) = &mut self.trial else { return expr };
        let Some(&other) = trial.stand_ins.get(&expr.label) else { return expr };
        trial.scope = self.env.scope();
        other
    }

    /// The scheme that a trial has for a name that is not in its environment.
    pub(in crate::infer) fn known(&mut self, name: Name) -> Option<Type<'a>> {
        let known = self.trial.as_ref()?.known.get(&name).copied();
        known.or_else(|| (name == Name::new(super::code::ONE_TYPE)).then(|| self.unknown(name)))
    }
}

/// Which steps a trial infers, besides those that it changes.
#[derive(Clone, Copy)]
pub enum Reach<'s> {
    /// Those that a change reaches on its way to a clash. That will do for a hole, which can harm
    /// no other.
    Clashes,
    /// All that a change reaches.
    All,
    /// The same, and these too, so that their notes can tell where a type came from.
    Also(&'s OrderedSet<usize>),
}

/// How a trial ended.
pub struct Outcome<'a> {
    pub inferrer: Inferrer<'a>,
    /// All the clashes that the program then has, in order.
    pub clashes: Vec<Clash>,
    steps: Vec<usize>,
}

struct Step<'a> {
    node: Node<'a>,
    defines: Vec<Name>,
    /// The steps whose names it mentions, and those that mention its own.
    uses: BTreeSet<usize>,
    users: Vec<usize>,
}

/// A program that is on trial.
pub struct Trials<'i, 'a> {
    pub first: &'i Inferrer<'a>,
    steps: Vec<Step<'a>>,
    /// The step of each node, by its label. The outermost `let`s themselves are in none.
    step_of: Map<u32, usize>,
    /// The steps that have a clash, and all that those depend on.
    relevant: OrderedSet<usize>,
    /// The program as it stands: with holes for the errors that have been dealt with.
    settled: StandIns<'a>,
    known: Rc<Map<Name, Type<'a>>>,
    pub clashes: Vec<Clash>,
    work: usize,
    budget: usize,
}

impl<'i, 'a> Trials<'i, 'a> {
    /// Starts from the `first` inference of `main`. There are no trials if that met a limit.
    pub fn new(first: &'i Inferrer<'a>, main: &'a Expr<'a>) -> Option<Self> {
        let (steps, step_of, relevant, settled, known, clashes, work) = Default::default();
        let mut trials =
            Trials { first, steps, step_of, relevant, settled, known, clashes, work, budget: 0 };
        trials.cut(main);
        let outcome = trials.run(&[], Reach::Also(&(0..trials.steps.len()).collect()));
        if outcome.inferrer.stopped {
            return None;
        }
        trials.relevant = trials.needed_by(outcome.clashes.iter().map(|it| it.step));
        trials.settle(vec![], outcome);
        (trials.budget, trials.work) = (BUDGET + trials.work, 0);
        Some(trials)
    }

    pub fn is_spent(&self) -> bool {
        self.work > self.budget
    }

    pub fn has_settled(&self) -> bool {
        !self.settled.is_empty()
    }

    /// Whether a step defines functions.
    pub fn is_function(&self, step: usize) -> bool {
        match self.steps[step].node {
            Node::Binding(Binding::Value(_, value)) => matches!(value.kind, Kind::Lambda(..)),
            node => matches!(node, Node::Binding(_)),
        }
    }

    pub fn step_of(&self, expr: &Expr) -> Option<usize> {
        self.step_of.get(&expr.label).copied()
    }

    /// The names that are defined before a step, the newest first.
    pub fn names_before(&self, step: usize) -> impl Iterator<Item = Name> {
        self.steps[..step].iter().rev().flat_map(|step| step.defines.iter().copied())
    }

    /// These steps, and all that they depend on, the nearest first.
    pub fn needed_by(&mut self, steps: impl IntoIterator<Item = usize>) -> OrderedSet<usize> {
        let (mut all, mut done) = (OrderedSet::from_iter(steps), 0);
        while let Some(&step) = all.get_index(done) {
            all.extend(self.steps[step].uses.iter().rev());
            done += 1;
        }
        self.work += all.len();
        all
    }

    /// Infers the program with these stand-ins, besides those that are settled.
    pub fn run(&mut self, stand_ins: &[(u32, &'a Expr<'a>)], reach: Reach) -> Outcome<'a> {
        let mut inferrer = self.inferrer(stand_ins);
        let mut pending = if let Reach::Also(steps) = reach {
            steps.iter().copied().collect()
        } else {
            BTreeSet::new()
        };
        pending.extend(stand_ins.iter().filter_map(|(label, _)| self.step_of.get(label)));
        let (mut clashes, mut steps) = (vec![], vec![]);
        while let Some(index) = pending.pop_first() {
            let step = &self.steps[index];
            inferrer.within(step.node, |this| match step.node {
                Node::Binding(binding) => this.binding(binding),
                Node::Program(body) => _ = this.infer(body),
                Node::Expr(_) | Node::Function(_) => unreachable!("no step is one of these"),
            });
            let found = inferrer.trial.iter_mut().flat_map(|trial| trial.clashes.drain(..));
            clashes.extend(found.map(|spot| Clash { step: index, spot }));
            if step.defines.iter().any(|&name| self.has_changed(&inferrer, name)) {
                let is_reached =
                    |it: &&usize| !matches!(reach, Reach::Clashes) || self.relevant.contains(*it);
                pending.extend(step.users.iter().filter(is_reached));
            }
            steps.push(index);
        }
        clashes.extend(self.clashes.iter().filter(|it| steps.binary_search(&it.step).is_err()));
        clashes.sort_unstable();
        // To copy a part of a type counts for less than a node, and an entry of a list for less still.
        let notes = &inferrer.notes;
        self.work += OVERHEAD * (1 + steps.len()) + notes.types.len() + notes.parts_copied / 2;
        self.work += stand_ins.len() + (self.settled.len() + clashes.len()) / 8;
        Outcome { inferrer, clashes, steps }
    }

    /// Keeps the stand-ins of a trial for all later ones.
    pub fn settle(&mut self, stand_ins: StandIns<'a>, mut outcome: Outcome<'a>) {
        outcome.inferrer.trial = None;
        let known = Rc::make_mut(&mut self.known);
        for &name in outcome.steps.iter().flat_map(|&step| &self.steps[step].defines) {
            let scheme = outcome.inferrer.env.get(name);
            known.extend(scheme.map(|scheme| (name, outcome.inferrer.subst.apply(scheme))));
        }
        self.settled.extend(stand_ins);
        self.clashes = outcome.clashes;
    }

    /// An inferrer that has done nothing yet.
    pub fn inferrer(&self, stand_ins: &[(u32, &'a Expr<'a>)]) -> Inferrer<'a> {
        let first = self.first;
        let settings = Settings { algorithm: Algorithm::Substitution, ..first.settings.clone() };
        let mut inferrer = Inferrer::new(first.arena, first.language, &settings, 0);
        inferrer.notes.phrases = first.notes.phrases.clone();
        inferrer.trial = Some(Trial {
            stand_ins: self.settled.iter().chain(stand_ins).copied().collect(),
            known: self.known.clone(),
            clashes: vec![],
            scope: Scope::default(),
        });
        inferrer
    }

    fn has_changed(&self, inferrer: &Inferrer<'a>, name: Name) -> bool {
        let schemes = self.known.get(&name).zip(inferrer.env.get(name));
        schemes
            .is_some_and(|(&old, new)| !same_scheme(inferrer.arena, old, inferrer.subst.apply(new)))
    }

    /// Cuts the program into steps. Where schemes may share unknowns, it must stay whole.
    fn cut(&mut self, mut body: &'a Expr<'a>) {
        let Settings { monomorphic, assumptions, .. } = &self.first.settings;
        let is_open = |&(_, scheme): &(Name, Type)| !free_variables(scheme).is_empty();
        let stays_whole = *monomorphic
            || assumptions.iter().any(is_open)
            || self.first.language == Language::Lambda;
        let mut definers = Map::default();
        while let (Kind::Let(bindings, inner), false) = (body.kind, stays_whole) {
            for binding in bindings {
                let (names, values) = match binding {
                    Binding::Value(binder, value) => (vec![binder.name], vec![value]),
                    Binding::Group(group) => {
                        group.iter().map(|it| (it.name.name, &it.body)).unzip()
                    }
                };
                // Of a library's function, the signature is all that matters.
                if let Binding::Group([only]) = binding
                    && let (true, Some(&(_, scheme))) =
                        (only.name.place.is_empty(), self.first.notes.schemes.get(&only.name.name))
                {
                    Rc::make_mut(&mut self.known).insert(only.name.name, scheme);
                    continue;
                }
                self.add(Node::Binding(binding), names, values, &mut definers);
            }
            body = inner;
        }
        self.add(Node::Program(body), vec![], vec![body], &mut definers);
    }

    /// Adds a step whose expressions are `pending`. `definers` has the step of each name so far.
    fn add(
        &mut self,
        node: Node<'a>,
        defines: Vec<Name>,
        mut pending: Vec<&'a Expr<'a>>,
        definers: &mut Map<Name, usize>,
    ) {
        let (index, mut uses) = (self.steps.len(), BTreeSet::new());
        while let Some(expr) = pending.pop() {
            self.step_of.insert(expr.label, index);
            if let Kind::Var(name) = expr.kind {
                uses.extend(definers.get(&name));
            }
            pending.extend(expr.children());
        }
        uses.iter().for_each(|&used: &usize| self.steps[used].users.push(index));
        definers.extend(defines.iter().map(|&name| (name, index)));
        self.steps.push(Step { node, defines, uses, users: vec![] });
    }
}

impl Outcome<'_> {
    /// Whether it has no clash that `other` does not.
    pub fn does_as_well_as(&self, other: &[Clash]) -> bool {
        self.clashes.iter().all(|clash| other.binary_search(clash).is_ok())
            && self.clashes.len() <= other.len()
    }
}
