//! What `garterc check` prints.

use std::fmt::Write;

use super::Binder;
use crate::types::{Abbreviator, Namer, Type};
use crate::{Arenas, Name, Notation};

/// A type is written out whole if that takes no more parts than this.
const LARGEST_WRITTEN_OUT: usize = 100_000;
/// The same, for all the types of a list of definitions together.
const MOST_WRITTEN_OUT: usize = 2_000_000;

/// The types of a well-typed program.
#[derive(Clone, Debug)]
pub struct Typing<'a> {
    /// Each `let` and `def`, in source order.
    pub bindings: Vec<Binder<'a>>,
    /// The type of the whole.
    pub type_: Type<'a>,
    /// The variables that were assumed, and so keep their names.
    pub assumed: Vec<Name>,
}

impl<'a> Typing<'a> {
    /// A line with the program's type, after a line for each of the user's definitions if
    /// `bindings` is set. A type too large to write out uses names, which lines above it define.
    pub fn text(&self, arena: &'a Arenas<'a>, notation: Notation, bindings: bool) -> String {
        let is_listed = |binder: &&Binder| {
            bindings && !binder.place.is_empty() && binder.name.stem() != Name::new("_")
        };
        let listed = self.bindings.iter().filter(is_listed);
        let lines = listed.map(|binder| (format!("{} : ", binder.name.stem()), binder.type_));

        let (mut text, mut written) = (String::new(), 0);
        // The large types share one namer, so that they still share their parts once renamed.
        let (mut abbreviator, mut large) =
            (Abbreviator::default(), Namer::new(arena, notation, &self.assumed));
        for (start, type_) in lines.chain([(String::new(), self.type_)]) {
            let room = match written > MOST_WRITTEN_OUT && !start.is_empty() {
                true => 100,
                false => LARGEST_WRITTEN_OUT,
            };
            let size = type_.written_size(room + 1);
            written += size;
            let defined = abbreviator.table.len();
            let type_ = match size <= room {
                true => Namer::new(arena, notation, &self.assumed).rename(type_),
                false => abbreviator.shorten(arena, large.rename(type_)),
            };
            for new in &abbreviator.table[defined..] {
                let part = new.type_.told_apart(arena);
                let _ = writeln!(text, "type {} = {}", new.name, notation.show(&part));
            }
            let _ = writeln!(text, "{start}{}", notation.show(&type_.as_written(arena)));
        }
        text
    }
}
