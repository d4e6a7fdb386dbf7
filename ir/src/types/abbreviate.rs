//! Names for large types, which keep a shared part shared when it is written down.

use super::{ByAddress, Type};
use crate::{Arenas, Map, Name};

/// A type with more parts than this gets a name.
const LARGEST_UNNAMED: usize = 60;

/// Says that the constructor `name`, without arguments, stands for `type_`. It is plain text
/// replacement: a variable of `type_` is bound by whatever surrounds the use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Abbreviation<'a> {
    pub name: Name,
    pub type_: Type<'a>,
}

/// Makes types short, by naming their large parts `$1`, `$2`, ...
#[derive(Default)]
pub struct Abbreviator<'a> {
    /// The names given so far. Each may use those before it.
    pub table: Vec<Abbreviation<'a>>,
    shortened: Map<ByAddress<'a>, (Type<'a>, usize)>,
}

impl<'a> Abbreviator<'a> {
    /// `type_`, with names for its large parts.
    pub fn shorten(&mut self, arena: &'a Arenas<'a>, type_: Type<'a>) -> Type<'a> {
        self.measure(arena, type_).0
    }

    fn measure(&mut self, arena: &'a Arenas<'a>, type_: Type<'a>) -> (Type<'a>, usize) {
        if type_.is_leaf() {
            return (type_, 1);
        }
        if let Some(&known) = self.shortened.get(&ByAddress(type_)) {
            return known;
        }
        let mut size = 1;
        let mut short = type_.map_parts(arena, |part| {
            let (part, part_size) = self.measure(arena, part);
            size += part_size;
            part
        });
        if size > LARGEST_UNNAMED && !matches!(type_, Type::Forall(..)) {
            let name = Name::new(&format!("${}", self.table.len() + 1));
            self.table.push(Abbreviation { name, type_: short });
            (short, size) = (Type::Ctor(name, &[]), 1);
        }
        self.shortened.insert(ByAddress(type_), (short, size));
        (short, size)
    }
}
