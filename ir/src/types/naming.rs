//! Types as people read them: short, and with variables called `a`, `b`, `c`, ...

use super::{ByAddress, Type};
use crate::{Arenas, Map, Name, Notation, Set};

/// A message shows about this many parts of a type.
const PARTS_IN_A_MESSAGE: usize = 40;

impl<'a> Type<'a> {
    /// As many levels of the type as a message has room for, and `…` for what lies deeper.
    pub fn cut_short(self, arena: &'a Arenas<'a>) -> Self {
        fn cut<'a>(arena: &'a Arenas<'a>, type_: Type<'a>, levels: usize) -> Type<'a> {
            match levels {
                0 if !type_.is_leaf() => Type::named("…"),
                _ => type_.map_parts(arena, |part| cut(arena, part, levels - 1)),
            }
        }
        let (mut level, mut levels, mut shown) = (vec![self], 0, 1);
        loop {
            level = level.iter().flat_map(|type_| type_.parts()).collect();
            shown += level.len();
            if level.is_empty() || (shown > PARTS_IN_A_MESSAGE && levels > 0) {
                return cut(arena, self, levels);
            }
            levels += 1;
        }
    }

    /// The type with the names that a user writes. Where a program has its own `List`, the
    /// predefined one is `List#2`. That becomes `List`, or `predefined List` beside the other.
    ///
    /// It takes as long as writing the type out does.
    #[doc(hidden)]
    pub fn as_written(self, arena: &'a Arenas<'a>) -> Self {
        fn mentions(type_: Type, name: Name) -> bool {
            matches!(type_, Type::Ctor(it, _) if it == name)
                || type_.parts().any(|part| mentions(part, name))
        }
        let mut known = Map::default();
        self.unnumbered(arena, &mut |own| *known.entry(own).or_insert_with(|| mentions(self, own)))
    }

    /// The same for a type that will be compared with others, and so always has the word.
    #[doc(hidden)]
    pub fn told_apart(self, arena: &'a Arenas<'a>) -> Self {
        self.unnumbered(arena, &mut |_| true)
    }

    fn unnumbered(self, arena: &'a Arenas<'a>, is_near: &mut dyn FnMut(Name) -> bool) -> Self {
        match self.map_parts(arena, |part| part.unnumbered(arena, is_near)) {
            Type::Ctor(name, arguments)
                if name != name.stem() && name.to_string().ends_with("#2") =>
            {
                let word = if is_near(name.stem()) { "predefined " } else { "" };
                Type::Ctor(Name::new(&format!("{word}{}", name.stem())), arguments)
            }
            other => other,
        }
    }
}

/// Names variables in order of first appearance. Among the types that go through one `Namer`, two
/// variables never get one name. One that was written, as `'k` is in Typed uScheme, keeps its own.
pub struct Namer<'a> {
    arena: &'a Arenas<'a>,
    notation: Notation,
    names: Map<Name, Name>,
    kept: Set<Name>,
    used: usize,
    done: Map<ByAddress<'a>, Type<'a>>,
}

impl<'a> Namer<'a> {
    /// A namer that leaves the variables `kept` as they are.
    pub fn new(arena: &'a Arenas<'a>, notation: Notation, kept: &[Name]) -> Self {
        let names = kept.iter().map(|&name| (name, name)).collect();
        let kept = kept.iter().copied().collect();
        Namer { arena, notation, names, kept, used: 0, done: Map::default() }
    }

    /// Calls `variable` by `name`, and nothing else by it.
    pub fn prefer(&mut self, variable: Name, name: Name) {
        if !self.names.contains_key(&variable) && self.kept.insert(name) {
            self.names.insert(variable, name);
        }
    }

    /// The type with its variables renamed.
    pub fn rename(&mut self, type_: Type<'a>) -> Type<'a> {
        if let Some(&renamed) = self.done.get(&ByAddress(type_)) {
            return renamed;
        }
        // A variable that is bound twice gets the same name twice, which keeps the meaning.
        let renamed = match type_ {
            Type::Var(variable) => Type::Var(self.name(variable)),
            Type::Forall(bound, body) => {
                let names: Vec<Name> = bound.iter().map(|&variable| self.name(variable)).collect();
                Type::forall(self.arena, &names, self.rename(*body))
            }
            _ => type_.map_parts(self.arena, |part| self.rename(part)),
        };
        self.done.insert(ByAddress(type_), renamed);
        renamed
    }

    /// The type as a message shows it: cut short, and renamed.
    pub fn show(&mut self, type_: Type<'a>) -> String {
        let renamed = self.rename(type_.cut_short(self.arena)).told_apart(self.arena);
        self.notation.show(&renamed).to_string()
    }

    fn name(&mut self, variable: Name) -> Name {
        // Only a user writes a quote, and inference makes up none.
        if self.notation == Notation::Scheme && variable.to_string().starts_with('\'') {
            self.prefer(variable, variable.stem());
        }
        *self.names.entry(variable).or_insert_with(|| {
            loop {
                let name = self.notation.variable(self.used);
                self.used += 1;
                if self.kept.insert(name) {
                    return name;
                }
            }
        })
    }
}
