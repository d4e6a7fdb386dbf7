//! The text form of Assembly, as the GNU assembler reads it.

use std::fmt::{self, Display, Write};

use super::{Flag, Instruction, Line, Memory, Operand, Program, Section};
use crate::{Listing, Place, Set};

impl Program {
    /// The text form.
    pub fn listing(&self) -> Listing {
        let mut writer = Writer::default();
        writer.out.line(".intel_syntax noprefix");
        self.lines.iter().for_each(|line| writer.line(line));
        // Without this the linker makes the stack executable.
        writer.out.line(".section .note.GNU-stack, \"\", @progbits");
        writer.out
    }
}

#[derive(Default)]
struct Writer {
    out: Listing,
    place: Option<Place>,
    /// The sources that a debugger has been told of.
    sources: Set<u32>,
    /// The function being written: where its text starts, its name, and whether it describes its frames.
    function: Option<(usize, crate::Name, bool)>,
}

impl Writer {
    fn line(&mut self, line: &Line) {
        match line {
            Line::Section(Section::Code) => self.out.line(".text"),
            Line::Section(Section::Data) => self.out.line("\n.data"),
            Line::Align(bytes) => self.out.line(format_args!(".balign {bytes}")),
            Line::Label(label) => self.out.line(format_args!("{label}:")),
            Line::Global(label) => self.out.line(format_args!(".globl {label}\n{label}:")),
            Line::Function(label, name) => {
                self.function = Some((self.out.text.len(), *name, !self.sources.is_empty()));
                self.out.line(format_args!(".type {label}, @function\n{label}:"));
                self.describe_frame(".cfi_startproc");
            }
            Line::EndFunction(label) => {
                self.describe_frame(".cfi_endproc");
                self.out.line(format_args!(".size {label}, . - {label}\n"));
                if let Some((start, name, _)) = self.function.take() {
                    self.out.functions.push((start..self.out.text.len(), name));
                }
                self.place = None;
            }
            Line::Source(index, name) => {
                self.sources.insert(*index);
                self.out.line(format_args!(".file {} {}", u64::from(*index) + 1, quoted(name)));
            }
            Line::From(place) => {
                self.place = Some(*place);
                if self.sources.contains(&place.source) {
                    let (file, start) = (u64::from(place.source) + 1, place.start);
                    self.indented(format_args!(".loc {file} {} {}", start.line, start.column));
                }
            }
            Line::FrameSize(bytes) => {
                self.describe_frame(format_args!(".cfi_def_cfa_offset {}", u64::from(*bytes) + 8))
            }
            Line::Do(instruction) => self.indented(instruction),
            Line::Words(words) => {
                let words: Vec<_> = words.iter().map(|&word| bare(word).to_string()).collect();
                self.indented(format_args!(".quad {}", words.join(", ")));
            }
            Line::Text(text) => {
                self.indented(format_args!(".quad {}; .ascii {}", text.len(), quoted(text)))
            }
            Line::Zeros(bytes) => self.indented(format_args!(".zero {bytes}")),
        }
    }

    fn describe_frame(&mut self, directive: impl Display) {
        if let Some((.., true)) = self.function {
            self.indented(directive);
        }
    }

    fn indented(&mut self, text: impl Display) {
        let place = self.place;
        self.out.indented(|out| match place {
            Some(place) => out.line_from(place, text),
            None => out.line(text),
        });
    }
}

impl Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Instruction::*;
        match *self {
            Mov(to, from) => write!(f, "mov {to}, {from}"),
            Lea(to, address) => write!(f, "lea {to}, {address}"),
            Add(to, from) => write!(f, "add {to}, {from}"),
            Sub(to, from) => write!(f, "sub {to}, {from}"),
            And(to, from) => write!(f, "and {to}, {from}"),
            Or(to, from) => write!(f, "or {to}, {from}"),
            Xor(to, from) => write!(f, "xor {to}, {from}"),
            Cmp(left, right) => write!(f, "cmp {left}, {right}"),
            Test(left, right) => write!(f, "test {left}, {right}"),
            Shl(word, bits) => write!(f, "shl {word}, {bits}"),
            Sar(word, bits) => write!(f, "sar {word}, {bits}"),
            Imul(to, by) => write!(f, "imul {to}, {by}"),
            ImulBy(to, from, by) => write!(f, "imul {to}, {from}, {by}"),
            ImulWide(by) => write!(f, "imul {by}"),
            Cqo => write!(f, "cqo"),
            Idiv(by) => write!(f, "idiv {by}"),
            Cmov(flag, to, from) => write!(f, "cmov{flag} {to}, {from}"),
            Jmp(target) => write!(f, "jmp {}", bare(target)),
            J(flag, label) => write!(f, "j{flag} {label}"),
            Call(target) => write!(f, "call {}", bare(target)),
            Ret => write!(f, "ret"),
        }
    }
}

impl Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Operand::Register(register) => write!(f, "{register}"),
            Operand::Immediate(word) => write!(f, "{word}"),
            Operand::Address(label, offset) => write!(f, "offset {label}{}", plus(offset)),
            Operand::Memory(memory) => write!(f, "qword ptr {memory}"),
        }
    }
}

impl Display for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Memory::Based(base, offset) => write!(f, "[{base}{}]", plus(offset)),
            Memory::Indexed(base, index, 1, offset) => {
                write!(f, "[{base} + {index}{}]", plus(offset))
            }
            Memory::Indexed(base, index, scale, offset) => {
                write!(f, "[{base} + {index}*{scale}{}]", plus(offset))
            }
            Memory::Static(label, offset) => write!(f, "[rip + {label}{}]", plus(offset)),
        }
    }
}

/// An operand where an address stands for itself, without the word `offset`.
fn bare(operand: Operand) -> impl Display {
    fmt::from_fn(move |f| match operand {
        Operand::Address(label, offset) => write!(f, "{label}{}", plus(offset)),
        _ => write!(f, "{operand}"),
    })
}

fn plus(offset: i32) -> impl Display {
    fmt::from_fn(move |f| match offset {
        0 => Ok(()),
        1.. => write!(f, " + {offset}"),
        _ => write!(f, " - {}", offset.unsigned_abs()),
    })
}

/// A string literal in which every byte that is not plain ASCII is escaped.
fn quoted(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        for byte in text.bytes() {
            match byte {
                b'"' | b'\\' | ..b' ' | 127.. => write!(f, "\\{byte:03o}")?,
                _ => f.write_char(byte.into())?,
            }
        }
        f.write_char('"')
    })
}
