//! The constructors that a program declares, by name.

use super::{Binding, Declaration, Program, Variant};
use crate::{Arenas, Name, OrderedMap, types::Type};

/// A constructor, in its declaration.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Constructor<'a> {
    /// The declaration of its type, which has its siblings too.
    pub declaration: &'a Declaration<'a>,
    pub variant: &'a Variant<'a>,
    /// Its position in its type, counting from 0.
    pub tag: usize,
}

impl<'a> Constructor<'a> {
    /// The type of what it makes, such as `Tree[a]`.
    pub fn result(&self, arena: &'a Arenas<'a>) -> Type<'a> {
        let parameters = self.declaration.parameters.iter().map(|it| Type::Var(it.name));
        Type::Ctor(self.declaration.name.name, arena.list(parameters))
    }
}

/// All the constructors of a program in which no two have one name. Index it by a name.
pub struct Constructors<'a>(OrderedMap<Name, Constructor<'a>>);

impl<'a> Constructors<'a> {
    /// Those of the program's outermost `Let`.
    pub fn of(program: &Program<'a>) -> Self {
        let mut all = OrderedMap::default();
        for binding in program.outermost().0 {
            let Binding::Types(group) = *binding else { continue };
            for declaration in group {
                for (tag, variant) in declaration.variants.iter().enumerate() {
                    all.insert(variant.name.name, Constructor { declaration, variant, tag });
                }
            }
        }
        Constructors(all)
    }

    /// The constructor of this name, if there is one.
    pub(crate) fn get(&self, name: Name) -> Option<Constructor<'a>> {
        self.0.get(&name).copied()
    }

    /// Their names, in declared order.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.0.keys().copied()
    }
}

impl<'a> std::ops::Index<Name> for Constructors<'a> {
    type Output = Constructor<'a>;

    fn index(&self, name: Name) -> &Constructor<'a> {
        self.0.get(&name).expect("the checker holds that every constructor is declared")
    }
}
