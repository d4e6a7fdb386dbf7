//! Writes a missing pattern so that it can be pasted in.

use garter_ir::surface::{Constructors, Form, Pattern, Text, cons, nil};
use garter_ir::{Arenas, Intrinsic, Place};

use super::useful::Witness;
use crate::head::Head;

/// The pattern that a witness stands for, with its lists and strings as the user writes them.
pub fn pattern<'a>(
    arena: &'a Arenas<'a>,
    witness: &Witness,
    constructors: &Constructors,
) -> Pattern<'a> {
    Reader { arena, constructors, heads: witness.iter() }.pattern()
}

struct Reader<'a, 'r> {
    arena: &'a Arenas<'a>,
    constructors: &'r Constructors<'r>,
    heads: std::slice::Iter<'r, Option<Head>>,
}

impl<'a> Reader<'a, '_> {
    fn pattern(&mut self) -> Pattern<'a> {
        let arena = self.arena;
        let form = match self.heads.next().copied().flatten() {
            None => Form::Any,
            Some(Head::Int(value)) => Form::Int(value),
            Some(Head::Bool(truth)) => Form::Bool(truth),
            Some(Head::Pair) => Form::Pair(arena.node(self.pattern()), arena.node(self.pattern())),
            Some(Head::Constructor(name)) if name == nil() => Form::List(&[], None),
            Some(Head::Constructor(name)) if name == cons() => self.cells(),
            Some(Head::Constructor(name)) if name == Intrinsic::string() => string(self.pattern()),
            Some(head @ Head::Constructor(name)) => {
                let fields = arena.list((0..head.arity(self.constructors)).map(|_| self.pattern()));
                Form::Constructor(name.stem(), fields)
            }
        };
        Pattern::new(Place::START, form)
    }

    /// The list whose first `cons` has just been read.
    fn cells(&mut self) -> Form<'a> {
        let mut elements = vec![self.pattern()];
        while self.heads.as_slice().first() == Some(&Some(Head::Constructor(cons()))) {
            self.heads.next();
            elements.push(self.pattern());
        }
        let rest = Some(self.pattern()).filter(|rest| rest.form != Form::List(&[], None));
        Form::List(self.arena.list(elements), rest.map(|rest| self.arena.node(rest)))
    }
}

/// A string pattern has no wildcards, so this is one of the strings that `characters` fits.
fn string<'a>(characters: Pattern) -> Form<'a> {
    let character = |pattern: &Pattern| match pattern.form {
        Form::Int(number) => char::from_u32(number as u32).unwrap_or(char::MAX),
        _ => 'a',
    };
    let elements = if let Form::List(elements, _) = characters.form { elements } else { &[] };
    Form::String(Text::of(elements.iter().map(character)))
}
