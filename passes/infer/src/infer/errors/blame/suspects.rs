//! Finds the phrases that could be at fault for a clash, and gathers the evidence on each.
//!
//! A *suspect* is a phrase whose replacement by a hole, which has every type, mends the clash. A
//! phrase is one only if its parent is, so the search goes from the top.

use garter_ir::{Name, OrderedSet, Set, types::Type};

use super::Finding;
use super::code::{Code, INNER, Lexicon};
use super::repairs::{Guess, Guesses};
use super::trial::{Clash, Outcome, Reach, Trials};
use crate::infer::errors::phrases::{Form, Phrase, Phrases, Role};
use crate::infer::{Subst, unify};

/// More parts than this are first tried together, since most often none is a suspect.
const MOST_TRIED_SINGLY: usize = 3;
/// A misspelt name is looked for among so many of the newest in scope.
const NAMES_TRIED: usize = 200;
/// Types with more parts than this are not compared.
const LARGEST_TYPE: usize = 1_000;

pub struct Suspect<'p, 'a> {
    pub phrase: &'p Phrase<'a>,
    /// The index of the nearest phrase around it that is a suspect too.
    pub within: Option<usize>,
    /// The clashes that its hole leaves.
    pub left: Vec<Clash>,
    pub fault: Fault,
    /// Its types, if its fault is its type.
    pub misfit: Option<Misfit<'a>>,
    /// Whether one type would do in its place. If not, it would have to be polymorphic.
    pub has_one_type: bool,
    /// Whether all is as well with its parts inferred, and only its own rule left out.
    pub is_wrong_operation: bool,
    /// The first guess that does as well as the hole, and how many clashes that leaves.
    pub repair: Option<(Guess<'p, 'a>, usize)>,
}

/// What can be said against a suspect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// It is sound in itself, but another type is wanted.
    Type,
    /// It is a name, and what this use does to its type does not fit the others.
    Use,
    /// Its parts are sound, but it does the wrong thing with them.
    Operation,
    /// It is an operation, and more than that is wrong in it.
    Parts,
    /// It is a match, whose patterns do not fit its value.
    Patterns,
    /// It is a match, whose cases differ.
    Cases,
    /// Something inside it is wrong. It is never marked.
    Unclear,
}

/// The type that a phrase has, and the one that would mend the program. They do not unify.
#[derive(Clone, Copy)]
pub struct Misfit<'a> {
    pub has: Type<'a>,
    pub wanted: Type<'a>,
}

/// The search for the suspects of one clash.
pub struct Search<'s, 'p, 'a> {
    pub trials: &'s mut Trials<'p, 'a>,
    pub lexicon: &'s Lexicon<'p, 'a>,
    pub phrases: &'p Phrases<'a>,
    pub finding: &'p Finding,
    pub clash: Clash,
    /// The steps that the clash depends on, the nearest first.
    pub steps: OrderedSet<usize>,
}

impl<'p, 'a> Search<'_, 'p, 'a> {
    /// The suspects, each after those inside it. There are fewer if the budget runs out.
    pub fn suspects(&mut self) -> Vec<Suspect<'p, 'a>> {
        let mut found = vec![];
        let mut outermost = self.replaceable(vec![&self.phrases.all[0]]);
        outermost.sort_by_key(|it| {
            self.trials.step_of(it.expr).map(|step| self.steps.get_index_of(&step))
        });
        // The budget may run out, so the nearest come first, in ever larger groups.
        let (mut rest, mut count) = (&outermost[..], 1);
        while !rest.is_empty() {
            let (group, later) = rest.split_at(count.min(rest.len()));
            self.search(group, None, &mut found);
            (rest, count) = (later, 2 * count);
        }
        found
    }

    /// Infers the program with `code` in the place of `phrase`.
    pub fn run(
        &mut self,
        phrase: &Phrase,
        code: &Code<'_, 'a>,
        reach: Reach,
    ) -> Option<Outcome<'a>> {
        Some(self.trials.run(&[self.lexicon.stand_in(phrase, code)?], reach))
    }

    /// Adds the suspects among `group` and inside it. `within` is the suspect around them.
    fn search(
        &mut self,
        group: &[&'p Phrase<'a>],
        within: Option<usize>,
        found: &mut Vec<Suspect<'p, 'a>>,
    ) {
        if group.len() > MOST_TRIED_SINGLY {
            if self.left_by_holes(group).is_some() {
                let (first, second) = group.split_at(group.len() / 2);
                self.search(first, within, found);
                self.search(second, within, found);
            }
            return;
        }
        for &phrase in group {
            let Some(left) = self.left_by_holes(&[phrase]) else { continue };
            let (mut parts, start) = (self.replaceable(self.phrases.parts(phrase)), found.len());
            let clash = self.finding.error.marks[0].place;
            parts.sort_by_key(|part| !part.expr.place.holds(clash));
            self.search(&parts, Some(phrase.index), found);
            if !self.trials.is_spent() {
                let as_good = found[start..].iter().filter(|it| it.left.len() <= left.len());
                let parts = as_good.map(|it| it.phrase).filter(|it| it.parent == phrase.index);
                let roles = Vec::from_iter(parts.map(|part| part.role));
                found.push(self.examine(phrase, within, left, &roles));
            }
        }
    }

    /// These phrases, with their parts in the place of any that cannot be marked or replaced.
    fn replaceable(&self, mut pending: Vec<&'p Phrase<'a>>) -> Vec<&'p Phrase<'a>> {
        let mut all = vec![];
        while let Some(phrase) = pending.pop() {
            match self.trials.step_of(phrase.expr) {
                Some(step) if !self.steps.contains(&step) => {}
                Some(_) if self.phrases.is_whole(phrase) => all.push(phrase),
                _ => pending.extend(self.phrases.parts(phrase)),
            }
        }
        all.reverse();
        all
    }

    /// The clashes that are left with holes for all of `group`, if ours is gone and they are no more.
    fn left_by_holes(&mut self, group: &[&Phrase]) -> Option<Vec<Clash>> {
        if self.trials.is_spent() {
            return None;
        }
        let holes = group.iter().filter_map(|phrase| self.lexicon.stand_in(phrase, &Code::Hole));
        let left = self.trials.run(&Vec::from_iter(holes), Reach::Clashes).clashes;
        (left.len() <= self.trials.clashes.len() && !left.contains(&self.clash)).then_some(left)
    }

    /// `roles` are those of its parts whose holes do as well as its own.
    fn examine(
        &mut self,
        phrase: &'p Phrase<'a>,
        within: Option<usize>,
        left: Vec<Clash>,
        roles: &[Role],
    ) -> Suspect<'p, 'a> {
        let phrases = self.phrases;
        let whole = self.loosen(phrase, vec![phrase], left.len());
        let operands = phrases.is_operation(phrase).then(|| phrases.operands(phrase));
        let apart = operands.and_then(|operands| self.loosen(phrase, operands, left.len()));
        let misfit = whole.as_ref().and_then(|(outcome, _)| misfit(phrase, outcome));
        let count = |is: fn(&Role) -> bool| roles.iter().filter(|role| is(role)).count();
        let fault = match (phrase.form, &whole, &apart) {
            _ if misfit.is_some() => Fault::Type,
            (Form::Name(_), Some(_), _) => Fault::Use,
            (Form::Match, ..) if count(|it| matches!(it, Role::Matched(_))) > 0 => Fault::Patterns,
            (Form::Match, ..) if count(|it| matches!(it, Role::Case)) > 1 => Fault::Cases,
            (_, None, Some(_)) | (Form::Call, _, Some(_)) => Fault::Operation,
            (_, None, None) if phrases.is_operation(phrase) => Fault::Parts,
            _ => Fault::Unclear,
        };

        let names = match (phrase.form, &whole) {
            (Form::Name(_), Some((outcome, _))) => self.names_in_scope(phrase, outcome),
            _ => vec![],
        };
        let repair = self.first_repair(
            phrase,
            Guesses::about(self.trials.first, self.lexicon, phrase, misfit, &names),
            &left,
        );
        let is_wrong_operation = apart.is_some();
        let has_one_type = whole.or(apart).is_some_and(|(_, is_one_type)| is_one_type);
        Suspect { phrase, within, left, fault, misfit, has_one_type, is_wrong_operation, repair }
    }

    /// Tries `?(parts)` for `phrase`, which has the parts inferred, but ties their types to nothing.
    /// If that leaves at `most` so many clashes, gives the trial, and whether `?` had one type in it.
    fn loosen(
        &mut self,
        phrase: &Phrase,
        parts: Vec<&'p Phrase<'a>>,
        most: usize,
    ) -> Option<(Outcome<'a>, bool)> {
        let holes = [(Code::Blank, Reach::All, true), (Code::Hole, Reach::Clashes, false)];
        holes.into_iter().find_map(|(hole, reach, is_one_type)| {
            let outcome =
                self.run(phrase, &hole.call(parts.iter().copied().map(Code::Old)), reach)?;
            (outcome.clashes.len() <= most).then_some((outcome, is_one_type))
        })
    }

    /// The first guess that leaves only clashes that the hole has `left`, and how many it leaves.
    fn first_repair(
        &mut self,
        phrase: &Phrase,
        guesses: Vec<Guess<'p, 'a>>,
        left: &[Clash],
    ) -> Option<(Guess<'p, 'a>, usize)> {
        for guess in guesses {
            if !self.trials.is_spent()
                && let Some(outcome) = self.run(phrase, &guess.code, Reach::All)
                && outcome.does_as_well_as(left)
            {
                return Some((guess, outcome.clashes.len()));
            }
        }
        None
    }

    /// The names that the user could write for `phrase`, which had a stand-in in this trial.
    fn names_in_scope(&self, phrase: &Phrase, outcome: &Outcome<'a>) -> Vec<Name> {
        let Some(trial) = &outcome.inferrer.trial else { return vec![] };
        let local = outcome.inferrer.env.entries_of(trial.scope).map(|(name, ..)| name);
        let outer = self.trials.names_before(self.trials.step_of(phrase.expr).unwrap_or(0));
        let schemes = &self.trials.first.notes.schemes;
        let is_written =
            |name: &Name| schemes.get(name).is_some_and(|(it, _)| !it.place.is_empty());
        let mut stems = Set::default();
        let names = OrderedSet::from_iter(local.chain(outer).take(NAMES_TRIED).filter(is_written));
        names.into_iter().filter(|name| stems.insert(name.stem())).collect()
    }
}

/// The two types of a phrase whose own was ignored in this trial, if they clash.
fn misfit<'a>(phrase: &Phrase, outcome: &Outcome<'a>) -> Option<Misfit<'a>> {
    let inferrer = &outcome.inferrer;
    let type_of = |label| Some(inferrer.subst.apply(*inferrer.notes.types.get(&label)?));
    let (has, wanted) = (type_of(INNER)?, type_of(phrase.expr.label)?);
    let clash = has.size() + wanted.size() <= LARGEST_TYPE
        && unify(&mut Subst::new(inferrer.arena), has, wanted).is_err();
    clash.then_some(Misfit { has, wanted })
}
