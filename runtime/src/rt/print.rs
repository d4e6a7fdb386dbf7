//! Writes a value as its source language spells it. It keeps its own stack, since a value can be
//! nested as deep as the heap is large.

use super::list::List;
use super::output::Sink;
use super::spelling::{SPELLING, STRING, name};
use super::value::{Kind, Value};

/// What is still to be written of a value.
#[derive(Clone, Copy)]
enum Pending {
    /// The second half of a pair, and the bracket after it.
    Second(Value),
    /// The rest of a list that has begun.
    Elements(Value),
    /// The fields of a record from this index on.
    Fields(Value, u32),
    Close,
    CloseList,
}

/// Its memory is kept from one value to the next.
pub struct Printer {
    pending: List<Pending>,
}

impl Printer {
    pub fn new() -> Self {
        Printer { pending: List::new() }
    }

    pub fn print(&mut self, out: &mut impl Sink, value: Value) {
        if let Kind::Record(rank, &[list]) = value.kind()
            && name(rank) == STRING
        {
            return characters(list).for_each(|character| out.write_char(character));
        }
        self.begin(out, value);
        while let Some(next) = self.pending.pop() {
            self.resume(out, next);
        }
    }

    /// Writes a value up to the end of its first part that has no parts.
    fn begin(&mut self, out: &mut impl Sink, mut value: Value) {
        loop {
            let (open, first, rest) = match value.kind() {
                Kind::Int(int) => return out.write_int(int),
                Kind::Function => return out.write(SPELLING.function.bytes()),
                Kind::Immediate(rank) => return out.write(name(rank)),
                Kind::Pair(first, second) => {
                    (SPELLING.open.bytes(), first, Pending::Second(second))
                }
                Kind::Cell(head, tail) => (&b"["[..], head, Pending::Elements(tail)),
                Kind::Record(rank, fields) if name(rank) == STRING => {
                    return quoted(out, fields[0]);
                }
                Kind::Record(rank, fields) => {
                    out.write(name(rank));
                    (SPELLING.open.bytes(), fields[0], Pending::Fields(value, 1))
                }
            };
            out.write(open);
            self.pending.push(rest);
            value = first;
        }
    }

    /// Closes a bracket, or goes on to the next part.
    fn resume(&mut self, out: &mut impl Sink, next: Pending) {
        let (separator, dot) = (SPELLING.separator.bytes(), SPELLING.dot.bytes());
        let (between, part, after) = match next {
            Pending::Close => return out.write(SPELLING.close.bytes()),
            Pending::Second(second) if dot.is_empty() => (separator, second, Pending::Close),
            Pending::Second(Value::EMPTY) => return out.write(SPELLING.close.bytes()),
            Pending::Second(rest) => match rest.kind() {
                Kind::Pair(head, tail) => (separator, head, Pending::Second(tail)),
                _ => (dot, rest, Pending::Close),
            },
            Pending::Elements(Value::EMPTY) | Pending::CloseList => return out.write(b"]"),
            Pending::Elements(rest) => match rest.kind() {
                Kind::Cell(head, tail) => (separator, head, Pending::Elements(tail)),
                // Only a program whose types are not checked can end a list in something else.
                _ => (&b", ..."[..], rest, Pending::CloseList),
            },
            Pending::Fields(record, index) => match record.kind() {
                Kind::Record(_, fields) if let Some(&field) = fields.get(index as usize) => {
                    (separator, field, Pending::Fields(record, index + 1))
                }
                _ => return out.write(SPELLING.close.bytes()),
            },
        };
        out.write(between);
        self.pending.push(after);
        self.begin(out, part);
    }
}

/// Writes a string's list as a literal.
fn quoted(out: &mut impl Sink, list: Value) {
    out.write(b"\"");
    for character in characters(list) {
        match character {
            '\n' | '\t' | '\r' | '\\' | '"' => {
                character.escape_default().for_each(|it| out.write_char(it))
            }
            ..' ' => character.escape_unicode().for_each(|it| out.write_char(it)),
            _ => out.write_char(character),
        }
    }
    out.write(b"\"");
}

fn characters(mut rest: Value) -> impl Iterator<Item = char> {
    core::iter::from_fn(move || {
        let Kind::Cell(head, tail) = rest.kind() else { return None };
        rest = tail;
        Some(head.as_char())
    })
}
