//! Surface: Syntax with declared types, `match`, lists, strings and imports. Small passes lower it
//! to Syntax, each taking some forms away, and [`Phase`] says how far they have come.
//!
//! Unlike the languages below it, Surface may gain forms and fields. So make its structs with
//! `new`, and leave the forms that a pass does not care about to [`Expr::rewrite`].

mod build;
mod check;
mod constructors;
mod convert;
mod literal;
mod predefined;
mod text;
mod walk;

use serde::{Deserialize, Serialize};

pub use check::Phase;
pub use constructors::{Constructor, Constructors};
pub use literal::{BadEscape, Text};
pub use predefined::{CONCATENATE, EQUAL, PREDEFINED, UNEQUAL, cons, nil};

use crate::arena::{dump_as_tuple, leak};
pub use crate::syntax::{Binder, Signature};
use crate::{Datum, Name, Place, Prim, types::Type};

/// A whole program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Program<'a> {
    pub main: Expr<'a>,
}

/// An expression and its place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expr<'a> {
    pub place: Place,
    pub kind: Kind<'a>,
}
dump_as_tuple!(Expr<'a> { place, kind });

/// The forms of expression. Those down to `Call` mean what they do in [`crate::syntax`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Kind<'a> {
    Int(i64),
    TooLarge(Name),
    Bool(bool),
    Datum(Datum),
    Var(Name),
    Prim(Prim, #[serde(deserialize_with = "leak")] &'a [Expr<'a>]),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Let(#[serde(deserialize_with = "leak")] &'a [Binding<'a>], &'a Expr<'a>),
    Lambda(#[serde(deserialize_with = "leak")] &'a [Binder<'a>], &'a Expr<'a>),
    Call(&'a Expr<'a>, #[serde(deserialize_with = "leak")] &'a [Expr<'a>]),

    /// `"text"`: a record of the constructor [`crate::Intrinsic::string`].
    String(Text),
    /// `[a, b, ...rest]`, made of [`cons`] and [`nil`]. Where checks are kept, the `library` pass
    /// puts a check on `rest`.
    List(#[serde(deserialize_with = "leak")] &'a [Expr<'a>], Option<&'a Expr<'a>>),
    /// A value if the constructor has no fields, and else a function that equals itself.
    Constructor(Name),
    /// If no case fits, it fails as `NoCase` does.
    Match(&'a Expr<'a>, #[serde(deserialize_with = "leak")] &'a [Case<'a>]),

    // No source has these: `pin` makes the first, and `decide` the others.
    /// The value, which must have an instance of this type, because of the pattern at this place.
    Pin(Place, &'a Type<'a>, &'a Expr<'a>),
    /// Whether this constructor made the value. Where checks are kept, that may be of any type.
    Is(Name, &'a Expr<'a>),
    /// A field, counting from 0, of a value that this constructor is known to have made.
    Field(Name, u32, &'a Expr<'a>),
    /// The position in its type, counting from 0, of the constructor that made a value. The value
    /// is known to have the same type as the constructor that is named.
    Tag(Name, &'a Expr<'a>),
    /// Stops with `Error: no case matches VALUE`.
    NoCase(&'a Expr<'a>),
}

/// One step of a [`Kind::Let`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Binding<'a> {
    Value(Binder<'a>, Expr<'a>),
    Group(#[serde(deserialize_with = "leak")] &'a [Function<'a>]),
    /// `let (a, b) = e`: a match of one case, whose place runs from the pattern to the value.
    Pattern(Pattern<'a>, Expr<'a>),
    /// `type A = .. and B = ..`, only in the outermost `Let`.
    Types(#[serde(deserialize_with = "leak")] &'a [Declaration<'a>]),
    /// `import "path"`, only in the outermost `Let`.
    Import(Place, Text),
}

/// One member of a `def` group.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Function<'a> {
    pub name: Binder<'a>,
    #[serde(deserialize_with = "leak")]
    pub parameters: &'a [Binder<'a>],
    pub signature: Signature<'a>,
    pub body: Expr<'a>,
}

/// `Tree[a] = Leaf | Node(Tree[a], a, Tree[a])`
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Declaration<'a> {
    pub name: Binder<'a>,
    #[serde(deserialize_with = "leak")]
    pub parameters: &'a [Binder<'a>],
    #[serde(deserialize_with = "leak")]
    pub variants: &'a [Variant<'a>],
}

/// A constructor where it is declared, and the types of its fields.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Variant<'a> {
    pub name: Binder<'a>,
    #[serde(deserialize_with = "leak")]
    pub fields: &'a [(Place, Type<'a>)],
}

/// `case pattern if guard: body`. A guard that is no boolean fails at its own place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guard: Option<Expr<'a>>,
    pub body: Expr<'a>,
}

/// A pattern and its place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pattern<'a> {
    pub place: Place,
    pub form: Form<'a>,
}
dump_as_tuple!(Pattern<'a> { place, form });

/// The forms of pattern. A value of the wrong type fits only `Any` and `Name`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Form<'a> {
    /// `_`
    Any,
    Name(Name),
    /// A number or a character.
    Int(i64),
    Bool(bool),
    String(Text),
    Pair(&'a Pattern<'a>, &'a Pattern<'a>),
    /// `[a, b, ...rest]`
    List(#[serde(deserialize_with = "leak")] &'a [Pattern<'a>], Option<&'a Pattern<'a>>),
    Constructor(Name, #[serde(deserialize_with = "leak")] &'a [Pattern<'a>]),
    /// `a | b | c`, tried from the left. All bind the same names.
    Or(#[serde(deserialize_with = "leak")] &'a [Pattern<'a>]),
    /// `pattern as name`
    As(&'a Pattern<'a>, Binder<'a>),
}
