//! Levels: which variables the environment mentions, known without looking through it.
//!
//! This is the λ-ranking of Kuan and MacQueen, a cousin of Rémy's levels. A variable's level is
//! that of the outermost entry of the environment that can reach it. So a `let` may generalize
//! just the variables above the level of its environment. Two rules keep that true:
//!
//! - binding `x : t` lowers the variables of `t` to the level of that entry;
//! - assigning `a := t` lowers the variables of `t` to the level of `a`.
//!
//! Each compound type remembers a level that none of its variables is above, so a walk that looks
//! for high variables skips most of a large type. One that has few variables remembers them too, so
//! that lowering them again and again does not walk it each time.

use garter_ir::types::{ByAddress, Type};
use garter_ir::{Map, Name, OrderedSet, Set};

use super::Subst;

pub(super) type Level = u32;

/// The level of a type that has no variables.
pub(super) const GROUND: Level = 0;
/// Variables that no entry has reached are at this level or above, the younger the higher.
const UNREACHED: Level = 1 << 31;

/// A type remembers its variables if they are no more than this.
const FEW: usize = 8;

#[derive(Default)]
pub(super) struct Levels<'a> {
    variables: Map<Name, Level>,
    ceilings: Map<ByAddress<'a>, Level>,
    /// The variables that each had when it was first looked at. Some may be assigned by now.
    few: Map<ByAddress<'a>, Option<Vec<Name>>>,
}

impl Levels<'_> {
    /// Gives a level to the `nth` fresh variable.
    pub(super) fn admit(&mut self, variable: Name, nth: u32) {
        self.variables.insert(variable, UNREACHED + nth);
    }

    /// Whether `variable` was made fresh, or is free in an assumption.
    pub(super) fn knows(&self, variable: Name) -> bool {
        self.variables.contains_key(&variable)
    }

    pub(super) fn of(&self, variable: Name) -> Level {
        self.variables.get(&variable).copied().unwrap_or(UNREACHED)
    }
}

impl<'a> Subst<'a> {
    /// The unassigned variables that `type_` reaches at `floor` or above, in order of appearance.
    pub(super) fn variables_from(&mut self, floor: Level, type_: Type<'a>) -> Vec<Name> {
        let mut found = vec![];
        self.search(floor, type_, &mut Set::default(), &mut found);
        found
    }

    // only for var_assign
    /// Whether `type_` reaches the unassigned `variable`.
    pub(super) fn reaches(&mut self, type_: Type<'a>, variable: Name) -> bool {
        self.variables_from(self.levels.of(variable), type_).contains(&variable)
    }

    /// Brings the free variables of `scheme` down to `level`. Says whether any is now there.
    pub(super) fn lower(&mut self, scheme: Type<'a>, level: Level) -> bool {
        let (bound, body) = scheme.quantified();
        let bound: Set<Name> = bound.iter().copied().collect();
        let mut free = self.variables_from(level, body);
        free.retain(|variable| !bound.contains(variable));
        // An unreached variable drops below all its peers at once, so it need not drop again.
        let level = level.min(UNREACHED);
        self.levels.variables.extend(free.iter().map(|&variable| (variable, level)));
        !free.is_empty()
    }

    /// Adds to `found`, and returns a level that no variable of `type_` is above.
    fn search(
        &mut self,
        floor: Level,
        type_: Type<'a>,
        seen: &mut Set<ByAddress<'a>>,
        found: &mut Vec<Name>,
    ) -> Level {
        let type_ = self.head(type_);
        let key = ByAddress(type_);
        match type_ {
            Type::Var(variable) => {
                let level = self.levels.of(variable);
                if level >= floor && seen.insert(key) {
                    found.push(variable);
                }
                level
            }
            // A `forall` inside a type was written by the user, and is closed.
            Type::Int | Type::Bool | Type::Forall(..) => GROUND,
            Type::Pair(..) | Type::Function(..) | Type::Ctor(..) => {
                if let Some(&ceiling) = self.levels.ceilings.get(&key)
                    && (ceiling < floor || seen.contains(&key))
                {
                    return ceiling;
                }
                let parts = match self.few_variables(type_) {
                    Some(few) => few.into_iter().map(Type::Var).collect(),
                    None => Vec::from_iter(type_.parts()),
                };
                let levels = parts.into_iter().map(|part| self.search(floor, part, seen, found));
                let ceiling = levels.max().unwrap_or(GROUND);
                seen.insert(key);
                self.levels.ceilings.insert(key, ceiling);
                ceiling
            }
        }
    }

    /// Variables that stand for all of those in `type_`, in order of appearance, unless they are many.
    fn few_variables(&mut self, type_: Type<'a>) -> Option<Vec<Name>> {
        let type_ = self.head(type_);
        match type_ {
            Type::Var(variable) => Some(vec![variable]),
            Type::Int | Type::Bool | Type::Forall(..) => Some(vec![]),
            _ if let Some(known) = self.levels.few.get(&ByAddress(type_)) => known.clone(),
            _ => {
                let few = type_.parts().try_fold(OrderedSet::default(), |mut all, part| {
                    all.extend(self.few_variables(part)?);
                    (all.len() <= FEW).then_some(all)
                });
                let few = few.map(Vec::from_iter);
                self.levels.few.insert(ByAddress(type_), few.clone());
                few
            }
        }
    }
}
