//! What a pattern asks of the outside of a value, before it looks at any part.

use garter_ir::Name;
use garter_ir::surface::{Constructors, Form, Pattern};

/// A constructor in the wide sense, in which each number is one, and a pair is too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Int(i64),
    Bool(bool),
    Pair,
    Constructor(Name),
}

/// The outside of a pattern, without its names.
pub enum Test<'a> {
    /// There is nothing to test: every value fits.
    Nothing,
    /// The value has this head, and its parts fit these patterns.
    Head(Head, Vec<&'a Pattern<'a>>),
    /// It fits one of these.
    Or(&'a [Pattern<'a>]),
}

impl<'a> Test<'a> {
    pub fn of(pattern: &Pattern<'a>) -> Self {
        let head = match pattern.form {
            Form::Any | Form::Name(_) => return Test::Nothing,
            Form::As(inner, _) => return Test::of(inner),
            Form::Or(sides) => return Test::Or(sides),
            Form::Int(value) => Head::Int(value),
            Form::Bool(truth) => Head::Bool(truth),
            Form::Pair(..) => Head::Pair,
            Form::Constructor(name, _) => Head::Constructor(name),
            _ => unreachable!("the checker holds that no list or string is left"),
        };
        Test::Head(head, pattern.parts())
    }
}

/// Whether it is a name or `_`.
pub fn fits_all(pattern: &Pattern) -> bool {
    match pattern.form {
        Form::As(inner, _) => fits_all(inner),
        form => matches!(form, Form::Any | Form::Name(_)),
    }
}

impl Head {
    /// How many parts a value with this head has.
    pub fn arity(self, constructors: &Constructors) -> usize {
        match self {
            Head::Int(_) | Head::Bool(_) => 0,
            Head::Pair => 2,
            Head::Constructor(name) => constructors[name].variant.fields.len(),
        }
    }

    /// How many heads its type has. `Int` has more than any match lists.
    pub fn count_in_type(self, constructors: &Constructors) -> usize {
        match self {
            Head::Int(_) => usize::MAX,
            Head::Bool(_) => 2,
            Head::Pair => 1,
            Head::Constructor(name) => constructors[name].declaration.variants.len(),
        }
    }

    /// The head at `index` among those of its type. Numbers have no first, so any run will do.
    pub fn sibling(self, index: usize, constructors: &Constructors) -> Head {
        match self {
            // It may be a character of a string, and then the next ones read better than U+0000.
            Head::Int(first @ 32..0x3000) => Head::Int(first + index as i64),
            Head::Int(_) => Head::Int(index as i64),
            Head::Bool(_) => Head::Bool(index == 1),
            Head::Pair => Head::Pair,
            Head::Constructor(name) => {
                Head::Constructor(constructors[name].declaration.variants[index].name.name)
            }
        }
    }
}
