//! In a dump of Typed a type is a string in Garter's notation, such as `"forall a. (a) => a"`.
//! Types are most of what there is to read there, and as trees they would drown the program.
//!
//! A name that starts with a capital or `$` is a constructor, and any other is a variable. One
//! that Garter could not spell so is put in backquotes: `` `X` `` is a variable, and `` `x`[] `` a
//! constructor.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Binder;
use crate::listing::commas;
use crate::types::{Abbreviation, Type};
use crate::{Name, Place, arena::dump_as_string, syntax::MAX_DEPTH};

/// A type that is dumped as a string. Like all that is read from a dump, it lives for ever.
struct Spelt<'a>(Type<'a>);
dump_as_string!(Spelt<'_>);

impl<'a> fmt::Display for Spelt<'a> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = |types: &[Type<'a>]| Vec::from_iter(types.iter().copied().map(Spelt));
        match self.0 {
            Type::Int | Type::Bool => write!(f, "{}", self.0),
            Type::Var(name) => f.write_str(&spell(name, false)),
            Type::Pair(&first, &second) => write!(f, "({}, {})", Spelt(first), Spelt(second)),
            Type::Function(from, &to) => write!(f, "({}) => {}", commas(&all(from)), Spelt(to)),
            Type::Ctor(name, arguments) => match spell(name, true) {
                name if arguments.is_empty() && !name.starts_with('`') => f.write_str(&name),
                name => write!(f, "{name}[{}]", commas(&all(arguments))),
            },
            Type::Forall(bound, &body) => {
                let bound = Vec::from_iter(bound.iter().map(|&name| spell(name, false)));
                write!(f, "forall {}. {}", commas(&bound), Spelt(body))
            }
        }
    }
}

fn spell(name: Name, is_constructor: bool) -> String {
    let text = name.to_string();
    let is_plain = !text.contains(ends_a_name) && !["", "Int", "Bool", "forall"].contains(&&*text);
    match is_plain && is_constructor == text.starts_with(starts_a_constructor) {
        true => text,
        false => format!("`{}`", text.replace('`', "``")),
    }
}

fn ends_a_name(letter: char) -> bool {
    letter.is_whitespace() || "()[],.=`".contains(letter)
}

fn starts_a_constructor(letter: char) -> bool {
    letter.is_uppercase() || letter == '$'
}

impl FromStr for Spelt<'_> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut reader = Reader { rest: text.trim() };
        let type_ = reader.type_(0).filter(|_| reader.rest.is_empty());
        type_.map(Spelt).ok_or_else(|| {
            let column = text.trim_end().chars().count() - reader.rest.chars().count() + 1;
            format!(
                "this is not a type such as \"(Int, a) => List[a]\": see its character {column}"
            )
        })
    }
}

struct Reader<'t> {
    rest: &'t str,
}

impl Reader<'_> {
    fn type_<'a>(&mut self, depth: usize) -> Option<Type<'a>> {
        if depth > MAX_DEPTH || crate::stack::is_short() {
            return None;
        }
        let inner = |this: &mut Self| this.type_(depth + 1);
        if self.eat("(") {
            let types = self.list(")", inner)?;
            return match types {
                _ if self.eat("=>") => Some(Type::Function(types, Box::leak(inner(self)?.into()))),
                [only] => Some(*only),
                [first, second] => Some(Type::Pair(first, second)),
                _ => None,
            };
        }
        let is_quoted = self.rest.starts_with('`');
        let name = self.name()?;
        Some(match name.to_string().as_str() {
            _ if self.eat("[") => Type::Ctor(name, self.list("]", inner)?),
            _ if is_quoted => Type::Var(name),
            "Int" => Type::Int,
            "Bool" => Type::Bool,
            "forall" => Type::Forall(self.list(".", Self::name)?, Box::leak(inner(self)?.into())),
            text if text.starts_with(starts_a_constructor) => Type::Ctor(name, &[]),
            _ => Type::Var(name),
        })
    }

    fn list<'a, T>(&mut self, end: &str, item: impl Fn(&mut Self) -> Option<T>) -> Option<&'a [T]> {
        let mut items = vec![];
        while !self.eat(end) {
            if !items.is_empty() && !self.eat(",") {
                return None;
            }
            items.push(item(self)?);
        }
        Some(Box::leak(items.into_boxed_slice()))
    }

    fn name(&mut self) -> Option<Name> {
        // In backquotes, a doubled backquote stands for itself.
        let mut pieces = vec![];
        while let Some(quoted) = self.rest.strip_prefix('`') {
            let (piece, rest) = quoted.split_once('`')?;
            pieces.push(piece);
            self.rest = rest;
        }
        if pieces.is_empty() {
            let length = self.rest.find(ends_a_name).unwrap_or(self.rest.len());
            let (word, rest) = self.rest.split_at(length);
            pieces.push(Some(word).filter(|word| !word.is_empty())?);
            self.rest = rest;
        }
        self.rest = self.rest.trim_start();
        Some(Name::new(&pieces.join("`")))
    }

    fn eat(&mut self, sign: &str) -> bool {
        let rest = self.rest.strip_prefix(sign);
        self.rest = rest.map_or(self.rest, str::trim_start);
        rest.is_some()
    }
}

/// For a field that is one type.
pub(super) mod one {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(type_: &Type, writer: S) -> Result<S::Ok, S::Error> {
        Spelt(*type_).serialize(writer)
    }

    pub(crate) fn deserialize<'de, 'a, D: Deserializer<'de>>(
        reader: D,
    ) -> Result<&'a Type<'a>, D::Error> {
        Ok(Box::leak(Box::new(Spelt::deserialize(reader)?.0)))
    }
}

/// For a field that is a list of types.
pub(super) mod many {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(types: &[Type], writer: S) -> Result<S::Ok, S::Error> {
        writer.collect_seq(types.iter().copied().map(Spelt))
    }

    pub(crate) fn deserialize<'de, 'a, D: Deserializer<'de>>(
        reader: D,
    ) -> Result<&'a [Type<'a>], D::Error> {
        let types = Vec::<Spelt>::deserialize(reader)?;
        Ok(Box::leak(types.into_iter().map(|spelt| spelt.0).collect()))
    }
}

impl Serialize for Binder<'_> {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        (self.place, self.name, Spelt(self.type_)).serialize(writer)
    }
}

impl<'de> Deserialize<'de> for Binder<'_> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let (place, name, Spelt(type_)) = <(Place, Name, Spelt)>::deserialize(reader)?;
        Ok(Binder { place, name, type_ })
    }
}

impl Serialize for Abbreviation<'_> {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        (self.name, Spelt(self.type_)).serialize(writer)
    }
}

impl<'de> Deserialize<'de> for Abbreviation<'_> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let (name, Spelt(type_)) = <(Name, Spelt)>::deserialize(reader)?;
        Ok(Abbreviation { name, type_ })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_reads_back() {
        for text in
            ["a", "'a", "α#2", "X", "$1", "Int", "forall", "", "a b", "a`", "`", "=>", "a.b"]
        {
            let name = Name::new(text);
            let parts = [Type::Var(name), Type::Ctor(name, &[]), Type::Ctor(name, &[Type::Int])];
            let (bound, pair) = ([name], Type::Pair(&parts[0], &parts[1]));
            let function = Type::Function(&parts, &pair);
            let type_ = Type::Forall(&bound, &function);
            assert_eq!(Spelt(type_).to_string().parse::<Spelt>().unwrap().0, type_);
        }
    }

    #[test]
    fn a_fault_has_its_column() {
        for (text, column) in [("", 1), ("(a, b", 6), ("a b", 3), ("(a, b, c)", 10), ("L[a,]", 5)] {
            let message = text.parse::<Spelt>().err().unwrap();
            assert!(message.ends_with(&format!("character {column}")), "{text}: {message}");
        }
    }
}
