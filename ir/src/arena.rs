//! Where the nodes of the tree-shaped languages live.
//!
//! A node is a small `Copy` value that points to its children with plain references, so patterns
//! see through it, and a pass shares whatever it does not change.

use serde::{Deserialize, Deserializer};
use typed_arena::Arena;

use crate::{Name, anf, core, flat, guarded, surface, syntax, typed, types};

/// Says that [`Arenas`] has an arena for `T`.
pub trait Holds<T> {
    /// That arena.
    fn arena(&self) -> &Arena<T>;
}

macro_rules! arenas {
    ($($field:ident: $element:ty,)*) => {
        /// One arena for each kind of node. All are freed together.
        #[derive(Default)]
        pub struct Arenas<'a> {
            $($field: Arena<$element>,)*
        }

        $(impl<'a> Holds<$element> for Arenas<'a> {
            fn arena(&self) -> &Arena<$element> {
                &self.$field
            }
        })*
    };
}

arenas! {
    names: Name,
    types: types::Type<'a>,
    abbreviations: types::Abbreviation<'a>,
    surface_exprs: surface::Expr<'a>,
    surface_bindings: surface::Binding<'a>,
    surface_functions: surface::Function<'a>,
    surface_declarations: surface::Declaration<'a>,
    surface_variants: surface::Variant<'a>,
    surface_fields: (crate::Place, types::Type<'a>),
    surface_cases: surface::Case<'a>,
    surface_patterns: surface::Pattern<'a>,
    syntax_exprs: syntax::Expr<'a>,
    syntax_binders: syntax::Binder<'a>,
    syntax_bindings: syntax::Binding<'a>,
    syntax_functions: syntax::Function<'a>,
    core_exprs: core::Expr<'a>,
    core_bindings: core::Binding<'a>,
    core_functions: core::Function<'a>,
    typed_exprs: typed::Expr<'a>,
    typed_binders: typed::Binder<'a>,
    typed_bindings: typed::Binding<'a>,
    typed_functions: (typed::Binder<'a>, typed::Expr<'a>),
    guarded_exprs: guarded::Expr<'a>,
    guarded_operands: guarded::Operand<'a>,
    guarded_bindings: guarded::Binding<'a>,
    guarded_functions: guarded::Function<'a>,
    anf_atoms: anf::Atom,
    anf_blocks: anf::Block<'a>,
    anf_statements: anf::Statement<'a>,
    anf_functions: anf::Function<'a>,
    flat_blocks: flat::Block<'a>,
    flat_statements: flat::Statement<'a>,
    flat_closures: flat::Closure<'a>,
    flat_functions: flat::Function<'a>,
}

impl Arenas<'_> {
    /// Stores one node.
    pub fn node<T>(&self, node: T) -> &T
    where
        Self: Holds<T>,
    {
        self.arena().alloc(node)
    }

    /// Stores a list of nodes.
    pub fn list<T>(&self, nodes: impl IntoIterator<Item = T>) -> &[T]
    where
        Self: Holds<T>,
    {
        // `alloc_extend` locks the arena, and the iterator may itself allocate there.
        let nodes: Vec<T> = nodes.into_iter().collect();
        self.arena().alloc_extend(nodes)
    }
}

/// Reads a reference from a dump. A dump is read once, so its nodes simply live for ever.
pub(crate) fn leak<'de, 'a, D, T>(deserializer: D) -> Result<&'a T, D::Error>
where
    D: Deserializer<'de>,
    T: ?Sized,
    Box<T>: Deserialize<'de>,
{
    if crate::stack::is_short() {
        return Err(serde::de::Error::custom("it is nested too deeply for the compiler's stack"));
    }
    Ok(Box::leak(Box::deserialize(deserializer)?))
}

macro_rules! read_by_leaking {
    ($($node:ty),*) => {
        $(impl<'de, 'a> Deserialize<'de> for &'a $node {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                leak(deserializer)
            }
        })*
    };
}

read_by_leaking!(
    types::Type<'a>,
    surface::Expr<'a>,
    surface::Pattern<'a>,
    syntax::Expr<'a>,
    core::Expr<'a>,
    typed::Expr<'a>,
    guarded::Expr<'a>,
    guarded::Operand<'a>,
    anf::Block<'a>,
    flat::Block<'a>
);

/// Writes a struct in a dump as the tuple of its fields. Nodes are so many that the fields' names
/// would drown the program.
macro_rules! dump_as_tuple {
    ($node:ident $(<$generic:tt>)? { $($field:ident),* }) => {
        impl$(<$generic>)? serde::Serialize for $node$(<$generic>)? {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                ($(&self.$field),*).serialize(serializer)
            }
        }

        impl<'de $(, $generic)?> serde::Deserialize<'de> for $node$(<$generic>)? {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let ($($field),*) = serde::Deserialize::deserialize(deserializer)?;
                Ok(Self { $($field),* })
            }
        }
    };
}
pub(crate) use dump_as_tuple;

/// Writes a value in a dump as the string that `Display` gives and `FromStr` reads.
macro_rules! dump_as_string {
    ($value:ty) => {
        impl serde::Serialize for $value {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $value {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use dump_as_string;
