//! The checker's rules for the types that a program writes: abbreviations and type variables.

use crate::types::{Abbreviation, ByAddress, Memo, Type};
use crate::{Arenas, Map, Name, OrderedMap, Set};

/// The abbreviations, and the type variables that are in scope.
pub(super) struct Written<'a> {
    arena: &'a Arenas<'a>,
    meanings: Map<Name, Type<'a>>,
    expanded: Memo<'a, Type<'a>>,
    /// The variables in scope, the outermost first, each with a serial number of its own.
    variables: OrderedMap<Name, usize>,
    serials: usize,
    /// The types that were found to be in scope, each with the innermost variable that it needs.
    in_scope: Map<ByAddress<'a>, Option<Need>>,
}

/// A position in `variables`, and the serial number that was there.
type Need = (usize, usize);

impl<'a> Written<'a> {
    pub(super) fn new(arena: &'a Arenas<'a>, table: &[Abbreviation<'a>]) -> Result<Self, String> {
        let (meanings, expanded, variables, in_scope) = Default::default();
        let mut written = Written { arena, meanings, expanded, variables, serials: 0, in_scope };
        let mut undefined: Set<Name> = table.iter().map(|entry| entry.name).collect();
        for &Abbreviation { name, type_ } in table {
            if mentions(type_, &undefined) {
                return Err(format!("the abbreviation `{name}` uses itself or a later one"));
            }
            if !undefined.remove(&name) {
                return Err(format!("the abbreviation `{name}` is defined twice"));
            }
            written.meanings.insert(name, written.expand(type_));
        }
        Ok(written)
    }

    /// What a written type means, if its variables are in scope.
    pub(super) fn read(&mut self, type_: Type<'a>) -> Result<Type<'a>, String> {
        let type_ = self.expand(type_);
        self.innermost_need(type_).map_err(|name| format!("unbound type variable {name}"))?;
        Ok(type_)
    }

    /// Brings the variables of a type abstraction into scope.
    pub(super) fn open(&mut self, variables: &[Name]) -> Result<(), String> {
        for &variable in variables {
            self.serials += 1;
            if self.variables.insert(variable, self.serials).is_some() {
                return Err(format!(
                    "the type variable {variable} is already in scope: it belongs to the code \
                     around this definition, so `generalize` must leave it free"
                ));
            }
        }
        Ok(())
    }

    /// Takes them out of scope again.
    pub(super) fn close(&mut self, variables: &[Name]) {
        self.variables.truncate(self.variables.len() - variables.len());
    }

    fn expand(&self, type_: Type<'a>) -> Type<'a> {
        match type_ {
            _ if self.meanings.is_empty() => type_,
            Type::Ctor(name, []) => self.meanings.get(&name).copied().unwrap_or(type_),
            _ => self.expanded.once(type_, || type_.map_parts(self.arena, |it| self.expand(it))),
        }
    }

    fn innermost_need(&mut self, type_: Type<'a>) -> Result<Option<Need>, Name> {
        let need_of = |name| match self.variables.get_full(&name) {
            Some((position, _, &serial)) => Ok(Some((position, serial))),
            None => Err(name),
        };
        let is_met = |&(position, serial): &Need| {
            self.variables.get_index(position).is_some_and(|(_, &now)| now == serial)
        };
        let mut need = None;
        match (type_, self.in_scope.get(&ByAddress(type_))) {
            (Type::Var(name), _) => return need_of(name),
            (_, Some(known)) if known.iter().all(is_met) => return Ok(*known),
            (Type::Forall(..), _) => {
                for name in type_.unbound() {
                    need = need.max(need_of(name)?);
                }
            }
            _ => {
                for part in type_.parts() {
                    need = need.max(self.innermost_need(part)?);
                }
            }
        }
        self.in_scope.insert(ByAddress(type_), need);
        Ok(need)
    }
}

fn mentions(type_: Type, constructors: &Set<Name>) -> bool {
    matches!(type_, Type::Ctor(name, []) if constructors.contains(&name))
        || type_.parts().any(|part| mentions(part, constructors))
}
