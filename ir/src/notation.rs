//! How each source language writes its types.
//!
//! | notation | the type of `map` |
//! |---|---|
//! | Garter | `forall a, b. ((a) => b, List[a]) => List[b]` |
//! | Nano | `forall a . forall b . (a -> b) -> [a] -> [b]` |
//! | Scheme | `(forall ['a 'b] (('a -> 'b) (list 'a) -> (list 'b)))` |
//! | Slides | `∀α, β. (α → β) × α list → β list` |
//! | Lambda | `∀α. ∀β. (α → β) → List α → List β` |

use std::fmt::{self, Display, Formatter};

use crate::{Language, Name, types::Type};

/// A way to write types. The `garter-parse` crate reads each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Garter,
    Nano,
    /// The S-expressions of nano-ML and Typed uScheme.
    Scheme,
    /// The mathematics in which inference for nano-ML is explained.
    Slides,
    Lambda,
    /// First-order terms such as `foo(X, baz)`, whose constants are constructors.
    Prolog,
}

impl Language {
    /// How this language writes its types.
    pub fn notation(self) -> Notation {
        match self {
            Language::Garter => Notation::Garter,
            Language::Nano => Notation::Nano,
            Language::NanoMl | Language::TypedUscheme => Notation::Scheme,
            Language::Lambda => Notation::Lambda,
        }
    }
}

const GREEK: &str = "αβγδεζηθικμνξπρστφχψω";

impl Notation {
    /// The name of a type's variable number `index`: `a`, `'a` or `α` first, and `a1` after `z`.
    pub fn variable(self, index: usize) -> Name {
        let (prefix, letters) = match self {
            Notation::Garter | Notation::Nano => ("", "abcdefghijklmnopqrstuvwxyz"),
            Notation::Scheme => ("'", "abcdefghijklmnopqrstuvwxyz"),
            Notation::Slides | Notation::Lambda => ("", GREEK),
            Notation::Prolog => ("", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
        };
        let count = letters.chars().count();
        let letter = letters.chars().nth(index % count).expect("less than the count");
        match index / count {
            0 => Name::new(&format!("{prefix}{letter}")),
            round => Name::new(&format!("{prefix}{letter}{round}")),
        }
    }

    /// Writes a type out in full, with its variables' own names. A type that shares its parts can
    /// be exponentially long, so cut such a one short first.
    pub fn show(self, type_: &Type) -> impl Display {
        self.within(type_, Room::Any)
    }

    /// Writes a type, in brackets if it needs more room than it has.
    fn within(self, type_: &Type, room: Room) -> impl Display {
        fmt::from_fn(move |f| {
            let write = match self {
                Notation::Garter => garter,
                Notation::Scheme => scheme,
                Notation::Slides => slides,
                Notation::Nano | Notation::Lambda | Notation::Prolog => curried,
            };
            let bracketed = match (self, type_) {
                (Notation::Scheme, _) => false,
                (_, Type::Function(..) | Type::Forall(..)) => room != Room::Any,
                (Notation::Nano, Type::Ctor(name, [_])) if name.to_string() == "List" => false,
                (Notation::Nano | Notation::Lambda, Type::Ctor(_, [_, ..])) => {
                    room == Room::Argument
                }
                _ => false,
            };
            f.write_str(if bracketed { "(" } else { "" })?;
            write(self, type_, f)?;
            f.write_str(if bracketed { ")" } else { "" })
        })
    }

    /// Writes types with `separator` between them.
    fn all(self, types: &[Type], separator: &str, room: Room) -> impl Display {
        joined(types.iter().map(move |type_| self.within(type_, room)), separator)
    }

    /// Writes a variable. Only nano-ML's two notations spell one variable differently.
    fn spell(self, variable: Name) -> String {
        let text = variable.to_string();
        match (self, text.strip_prefix('\'')) {
            (Notation::Scheme, None) => format!("'{text}"),
            (Notation::Slides, Some(bare)) => match bare.as_bytes() {
                [letter @ b'a'..=b'u'] => self.variable(usize::from(letter - b'a')).to_string(),
                _ => text,
            },
            _ => text,
        }
    }

    fn variables(self, variables: &[Name], separator: &str) -> impl Display {
        joined(variables.iter().map(move |variable| self.spell(*variable)), separator)
    }
}

/// What may stand at a position without brackets.
#[derive(Clone, Copy, PartialEq)]
enum Room {
    Any,
    /// Left of an arrow: no function and no `forall`.
    Parameter,
    /// After a constructor: no applied constructor either.
    Argument,
}

fn garter(this: Notation, type_: &Type, f: &mut Formatter) -> fmt::Result {
    let all = |types| this.all(types, ", ", Room::Any);
    match *type_ {
        Type::Int => write!(f, "Int"),
        Type::Bool => write!(f, "Bool"),
        Type::Var(name) | Type::Ctor(name, []) => write!(f, "{name}"),
        Type::Pair(first, second) => write!(f, "({}, {})", this.show(first), this.show(second)),
        Type::Function(from, to) => write!(f, "({}) => {}", all(from), this.show(to)),
        Type::Ctor(name, arguments) => write!(f, "{name}[{}]", all(arguments)),
        Type::Forall(bound, body) => {
            write!(f, "forall {}. {}", this.variables(bound, ", "), this.show(body))
        }
    }
}

/// Nano and the λ-calculi differ only in their signs, and Prolog has only variables and constructors.
fn curried(this: Notation, type_: &Type, f: &mut Formatter) -> fmt::Result {
    let (forall, dot, arrow) =
        if this == Notation::Nano { ("forall ", " .", "->") } else { ("∀", ".", "→") };
    match *type_ {
        Type::Int | Type::Bool | Type::Var(_) | Type::Pair(..) | Type::Ctor(_, []) => {
            garter(this, type_, f)
        }
        Type::Function([from], to) => {
            write!(f, "{} {arrow} {}", this.within(from, Room::Parameter), this.show(to))
        }
        Type::Function(from, to) => {
            write!(f, "({}) {arrow} {}", this.all(from, ", ", Room::Any), this.show(to))
        }
        Type::Ctor(name, arguments) => match (this, name.to_string().as_str(), arguments) {
            (Notation::Nano, "List", [element]) => write!(f, "[{}]", this.show(element)),
            (Notation::Prolog, ..) => write!(f, "{name}({})", this.all(arguments, ", ", Room::Any)),
            _ => write!(f, "{name} {}", this.all(arguments, " ", Room::Argument)),
        },
        Type::Forall(bound, body) => {
            bound.iter().try_for_each(|variable| write!(f, "{forall}{variable}{dot} "))?;
            write!(f, "{}", this.show(body))
        }
    }
}

fn scheme(this: Notation, type_: &Type, f: &mut Formatter) -> fmt::Result {
    let all = |types| this.all(types, " ", Room::Any);
    match *type_ {
        Type::Int | Type::Bool | Type::Var(_) | Type::Ctor(_, []) => slides(this, type_, f),
        Type::Pair(first, second) => write!(f, "(pair {} {})", this.show(first), this.show(second)),
        Type::Function([], to) => write!(f, "(-> {})", this.show(to)),
        Type::Function(from, to) => write!(f, "({} -> {})", all(from), this.show(to)),
        Type::Ctor(name, arguments) => write!(f, "({} {})", lower_case(name), all(arguments)),
        Type::Forall(bound, body) => {
            write!(f, "(forall [{}] {})", this.variables(bound, " "), this.show(body))
        }
    }
}

fn slides(this: Notation, type_: &Type, f: &mut Formatter) -> fmt::Result {
    match *type_ {
        Type::Int => write!(f, "int"),
        Type::Bool => write!(f, "bool"),
        Type::Var(name) => write!(f, "{}", this.spell(name)),
        Type::Pair(first, second) => {
            write!(f, "({}, {}) pair", this.show(first), this.show(second))
        }
        Type::Function([], to) => write!(f, "() → {}", this.show(to)),
        Type::Function(from, to) => {
            write!(f, "{} → {}", this.all(from, " × ", Room::Parameter), this.show(to))
        }
        Type::Ctor(name, []) => write!(f, "{}", lower_case(name)),
        Type::Ctor(name, [argument]) => {
            write!(f, "{} {}", this.within(argument, Room::Argument), lower_case(name))
        }
        Type::Ctor(name, arguments) => {
            write!(f, "({}) {}", this.all(arguments, ", ", Room::Any), lower_case(name))
        }
        Type::Forall(bound, body) => {
            write!(f, "∀{}. {}", this.variables(bound, ", "), this.show(body))
        }
    }
}

/// What nano-ML calls a constructor.
fn lower_case(constructor: Name) -> String {
    match constructor.to_string().as_str() {
        "Symbol" => "sym".into(),
        "List" => "list".into(),
        "Unit" => "unit".into(),
        other => other.into(),
    }
}

fn joined(items: impl Iterator<Item: Display> + Clone, separator: &str) -> impl Display {
    fmt::from_fn(move |f| {
        let mut items = items.clone().enumerate();
        items.try_for_each(|(index, item)| {
            write!(f, "{}{item}", if index > 0 { separator } else { "" })
        })
    })
}

impl Display for Type<'_> {
    /// Writes the type as Garter does.
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        garter(Notation::Garter, self, f)
    }
}
