//! Writes a value as its source language spells it. It keeps its own stack, since a value can be
//! nested as deep as the heap is large.

use super::memory::{Memory, Word, word_index};
use super::{Stop, stuck};
use crate::x86::layout::*;
use crate::{Intrinsic, Spelling};

/// Takes a piece of text.
pub(super) type Sink<'a> = &'a mut dyn FnMut(&str) -> Result<(), Stop>;

/// A [`Spelling`], with the program's symbols.
pub(super) struct Vocabulary {
    pub prints_result: bool,
    /// `function`, `open`, `separator`, `close` and `dot`.
    pub punctuation: [String; 5],
    /// The texts of `false`, `true`, the empty list, unit and the symbols.
    pub immediates: Vec<String>,
    /// What [`Intrinsic::Constructors`] has listed. Once `expand` has put the symbols in that order
    /// there is no such call, and a symbol's rank is its place among the immediates.
    pub constructors: crate::OrderedSet<Word>,
}

/// What is still to be written of a value.
enum Pending {
    Value(Word),
    /// The second half of a pair, and the bracket after it.
    Second(Word),
    /// The rest of a list that has begun.
    Elements(Word),
    /// The fields of a record from this index on.
    Fields(Word, usize),
    Close,
    CloseList,
}

impl Vocabulary {
    pub fn new(spelling: Spelling) -> Self {
        let Spelling { false_, true_, empty, unit, function, open, separator, close, dot, .. } =
            spelling;
        Vocabulary {
            prints_result: spelling.prints_result,
            punctuation: [function, open, separator, close, dot].map(String::from),
            immediates: [false_, true_, empty, unit].map(String::from).into(),
            constructors: Default::default(),
        }
    }

    /// Hands the text of a value to `write`, piece by piece.
    pub fn spell(&self, value: Word, memory: &Memory, write: Sink) -> Result<(), Stop> {
        if value & TAG_MASK == RECORD_TAG && self.constructor(value, memory)? == Intrinsic::STRING {
            return characters(value, memory, |it| write(it.encode_utf8(&mut [0; 4])));
        }
        self.spell_as_literal(value, memory, write)
    }

    /// The same, but a string has its quotes even when it stands alone.
    pub fn spell_as_literal(&self, value: Word, memory: &Memory, write: Sink) -> Result<(), Stop> {
        let mut pending = vec![Pending::Value(value)];
        while let Some(next) = pending.pop() {
            if pending.len() > memory.words() {
                stuck!("a pair that holds itself is printed");
            }
            self.step(next, memory, &mut pending, write)?;
        }
        Ok(())
    }

    /// Writes a little, and pushes what is left.
    fn step(
        &self,
        next: Pending,
        memory: &Memory,
        pending: &mut Vec<Pending>,
        write: Sink,
    ) -> Result<(), Stop> {
        let [function, open, separator, close, dot] = &self.punctuation;
        let mut halves = |object: Word, rest: fn(Word) -> Pending| {
            pending
                .extend([rest(memory.word(object, 1)?), Pending::Value(memory.word(object, 0)?)]);
            Ok(())
        };
        match next {
            Pending::Value(value) => match value & TAG_MASK {
                PAIR_TAG => halves(value, Pending::Second).and_then(|()| write(open)),
                CLOSURE_TAG => write(function),
                RECORD_TAG => match self.constructor(value, memory)? {
                    Intrinsic::STRING => quoted(value, memory, write),
                    name => {
                        pending.push(Pending::Fields(value, 0));
                        write(name)
                    }
                },
                _ if is_cell(value) => halves(value, Pending::Elements).and_then(|()| write("[")),
                CELL_TAG => write(self.name(value)?),
                _ => write(&(value >> 1).to_string()),
            },
            Pending::Second(EMPTY) if !dot.is_empty() => write(close),
            Pending::Second(rest) if !dot.is_empty() && rest & TAG_MASK == PAIR_TAG => {
                halves(rest, Pending::Second).and_then(|()| write(separator))
            }
            Pending::Second(rest) => {
                pending.extend([Pending::Close, Pending::Value(rest)]);
                write(if dot.is_empty() { separator } else { dot })
            }
            Pending::Elements(EMPTY) | Pending::CloseList => write("]"),
            Pending::Elements(rest) if is_cell(rest) => {
                halves(rest, Pending::Elements).and_then(|()| write(separator))
            }
            // Only a program whose types are not checked can end a list in something else.
            Pending::Elements(rest) => {
                pending.extend([Pending::CloseList, Pending::Value(rest)]);
                write(", ...")
            }
            Pending::Fields(record, index) if index < fields_in(memory.word(record, 0)?) => {
                let field = memory.word(record, 1 + index)?;
                pending.extend([Pending::Fields(record, index + 1), Pending::Value(field)]);
                write(if index == 0 { open } else { separator })
            }
            Pending::Fields(..) | Pending::Close => write(close),
        }
    }

    /// The whole text of an immediate.
    pub fn text(&self, immediate: Word) -> Result<&str, Stop> {
        match self.immediates.get(word_index(immediate.wrapping_sub(FALSE))) {
            Some(text) => Ok(text),
            None => stuck!("the word {immediate:#x} is printed, and is no value"),
        }
    }

    /// An immediate as it is printed. Garter's symbols are constructors, whose numbers are left out.
    fn name(&self, immediate: Word) -> Result<&str, Stop> {
        let ([.., dot], text) = (&self.punctuation, self.text(immediate)?);
        Ok(text.split_once('#').filter(|_| dot.is_empty()).map_or(text, |(stem, _)| stem))
    }

    pub fn constructor(&self, record: Word, memory: &Memory) -> Result<&str, Stop> {
        let index = rank_in(memory.word(record, 0)?).saturating_sub(FIRST_RANK);
        self.name(self.constructors.get_index(index).copied().unwrap_or(symbol(index)))
    }
}

/// Writes a string as a literal.
fn quoted(string: Word, memory: &Memory, write: Sink) -> Result<(), Stop> {
    write("\"")?;
    characters(string, memory, |character| match character {
        '\n' | '\t' | '\r' | '\\' | '"' => write(&character.escape_default().to_string()),
        ..' ' => write(&character.escape_unicode().to_string()),
        _ => write(character.encode_utf8(&mut [0; 4])),
    })?;
    write("\"")
}

fn characters(
    string: Word,
    memory: &Memory,
    mut visit: impl FnMut(char) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut rest = memory.word(string, 1)?;
    while is_cell(rest) {
        visit(character(memory.word(rest, 0)?))?;
        rest = memory.word(rest, 1)?;
    }
    Ok(())
}

/// The character whose number a value is, or else U+FFFD.
pub(super) fn character(value: Word) -> char {
    let number = u32::try_from(value >> 1).ok().filter(|_| value & INT_MASK == 0);
    number.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}
