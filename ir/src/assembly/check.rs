//! The rules of Assembly. What keeps them, `as` and `ld` take without a word.
//!
//! - A label is letters, digits, `_` and at least one `.`. It starts with a letter, `_` or `.L`.
//! - No label is defined twice, nor is one of the run time's. Every label that is used is defined,
//!   and those that the run time needs are global.
//! - Nothing comes before the first section. Instructions and functions are in the code.
//! - Functions do not nest, and each is ended, in its section, with its own label.
//! - An instruction can be encoded: it writes a register or memory, has one memory operand at
//!   most, and an immediate has 32 bits unless it is moved to a register. An index is not `rsp`,
//!   a scale is 1, 2, 4 or 8, and a shift is below 64.
//! - A jump or a call to a label goes to code. Nothing writes to a label in the code.
//! - Words are immediates and addresses. Those in the code are aligned, so that the address of
//!   the function after them looks like an `Int`.
//! - An alignment is a power of two, up to a page. Offsets and data are small enough for 2 GB.
//! - The sources are named in order, and no name has a zero byte.

use super::{Instruction, Line, Memory, Operand, Program, Section, link};
use crate::anf::scope::Rule;
use crate::x86::Register;
use crate::{Malformed, Map, Name, Place, Set};

const PAGE: u32 = 4096;
/// Bounds the offset from a label, and the bytes of all padding and zeros together.
const FARTHEST: u32 = 1 << 26;

const ROUTINES: [&str; 7] = [
    link::PRINT,
    link::WRITE,
    link::WRITE_CHAR,
    link::INPUT,
    link::FAIL,
    link::FAIL_WITH,
    link::COLLECT,
];

impl Program {
    /// Finds the first line that breaks a rule of Assembly.
    pub fn check(&self) -> Result<(), Malformed> {
        let mut labels = Labels::default();
        let routines = ROUTINES.into_iter().chain(link::INTRINSICS.iter().map(|it| it.1));
        labels.0.extend(routines.map(|name| (Name::new(name), Section::Code)));
        labels.0.insert(Name::new(link::HEAP_LIMIT), Section::Data);
        let mut layout = Layout::default();
        self.each_line(|line| layout.add(line, &mut labels))?;
        self.each_line(|line| match line {
            Line::Do(instruction) => labels.instruction(*instruction),
            Line::Words(words) => words.iter().try_for_each(|&word| labels.word(word)),
            _ => Ok(()),
        })?;

        let needed = [link::MAIN, link::ROOT_MAPS, link::SPELLING].map(Name::new);
        let message = match (layout.function, needed.iter().find(|n| !layout.globals.contains(n))) {
            (Some(label), _) => format!("the function `{label}` is never ended"),
            (_, Some(label)) => format!("the run time needs a global label `{label}`"),
            _ if labels.0[&needed[0]] != Section::Code => format!("`{}` is not code", needed[0]),
            _ => return Ok(()),
        };
        Err(Malformed { message, place: None })
    }

    /// Checks each line, and names the one that breaks a rule.
    fn each_line(&self, mut rules: impl FnMut(&Line) -> Rule) -> Result<(), Malformed> {
        let (mut function, mut place) = (None::<Name>, None::<Place>);
        for (line, number) in self.lines.iter().zip(1..) {
            if let Err(rule) = rules(line) {
                let function = function.map(|name| format!("in `{name}`, ")).unwrap_or_default();
                let text = match line {
                    Line::Do(instruction) => instruction.to_string(),
                    _ => format!("{line:?}").chars().take(60).collect(),
                };
                let message =
                    format!("{function}at line {number} of the program, `{text}`: {rule}");
                return Err(Malformed { message, place });
            }
            match *line {
                Line::Function(_, name) => function = Some(name),
                Line::EndFunction(_) => (function, place) = (None, None),
                Line::From(from) => place = Some(from),
                _ => {}
            }
        }
        Ok(())
    }
}

/// Where the lines so far have left the assembler.
#[derive(Default)]
struct Layout {
    section: Option<Section>,
    function: Option<Name>,
    /// Whether the code so far is known to be whole words.
    is_aligned: bool,
    padding: u64,
    globals: Set<Name>,
    sources: u32,
}

impl Layout {
    fn add(&mut self, line: &Line, labels: &mut Labels) -> Rule {
        let section = match (line, self.section) {
            (&Line::Source(index, ref name), _) => {
                require(index == self.sources, "the sources are not numbered in order from 0")?;
                self.sources += 1;
                return require(!name.contains('\0'), "a file's name cannot have a zero byte");
            }
            (&Line::Section(section), _) => *self.section.insert(section),
            (_, section) => section.ok_or("it comes before the first section")?,
        };
        let in_code = section == Section::Code;
        match *line {
            Line::Source(..) | Line::Section(_) | Line::From(_) => {}
            Line::Align(bytes) => {
                require(
                    bytes.is_power_of_two() && bytes <= PAGE,
                    "it is no power of two up to 4096",
                )?;
                self.is_aligned |= in_code && bytes >= 8;
                self.padding += u64::from(bytes);
            }
            Line::Label(label) => labels.define(label, section)?,
            Line::Global(label) => {
                labels.define(label, section)?;
                self.globals.insert(label);
            }
            Line::Function(label, _) => {
                require(in_code, "a function belongs in the code")?;
                require(self.function.replace(label).is_none(), "another function is still open")?;
                labels.define(label, section)?;
            }
            Line::EndFunction(label) => {
                let is_open = in_code && self.function.take() == Some(label);
                require(is_open, "that function is not open in this section")?;
            }
            Line::FrameSize(bytes) => {
                require(in_code && bytes <= FARTHEST, "it is not the size of a frame of code")?;
            }
            Line::Do(_) => {
                require(in_code, "an instruction belongs in the code")?;
                self.is_aligned = false;
            }
            Line::Words(ref words) => {
                require(!words.is_empty(), "there are no words")?;
                require(!in_code || self.is_aligned, "words in the code must be aligned")?;
            }
            Line::Text(_) => self.is_aligned &= !in_code,
            Line::Zeros(bytes) => {
                require(bytes > 0, "there are no zeros")?;
                self.is_aligned &= !in_code;
                self.padding += u64::from(bytes);
            }
        }
        require(self.padding <= FARTHEST.into(), "the program has too much padding and zeros")
    }
}

/// The section of each label.
#[derive(Default)]
struct Labels(Map<Name, Section>);

impl Labels {
    fn define(&mut self, label: Name, section: Section) -> Rule {
        let text = label.to_string();
        let is_letter = |c: char| c.is_alphanumeric() && !c.is_ascii_digit() || c == '_';
        require(
            text.chars().all(|c| is_letter(c) || c.is_ascii_digit() || c == '.')
                && text.contains('.')
                && (text.starts_with(is_letter) || text.starts_with(".L")),
            "a label is letters, digits, `_` and at least one `.`, and starts with a letter or `.L`",
        )?;
        require(self.0.insert(label, section).is_none(), "the label is defined already")
    }

    fn section(&self, label: Name, offset: i32) -> Result<Section, String> {
        require(offset.unsigned_abs() <= FARTHEST, "the offset is too far from its label")?;
        self.0.get(&label).copied().ok_or_else(|| format!("`{label}` is not defined"))
    }

    fn word(&self, word: Operand) -> Rule {
        match word {
            Operand::Immediate(_) => Ok(()),
            Operand::Address(..) => self.source(word),
            _ => Err("a word of data is an immediate or an address".into()),
        }
    }

    fn instruction(&self, instruction: Instruction) -> Rule {
        use Instruction::*;
        match instruction {
            Mov(Operand::Register(_), Operand::Immediate(_)) | Cqo | Ret => Ok(()),
            Mov(to, from) | Add(to, from) | Sub(to, from) => self.update(to, from),
            And(to, from) | Or(to, from) | Xor(to, from) => self.update(to, from),
            Cmp(left, right) | Test(left, right) => self.two(left, right),
            Lea(_, address) => self.source(Operand::Memory(address)),
            Shl(word, ..64) | Sar(word, ..64) => self.update(word, Operand::Immediate(0)),
            Shl(..) | Sar(..) => Err("a shift is below 64".into()),
            Imul(_, word) => self.source(word),
            ImulBy(_, word, _) | ImulWide(word) | Idiv(word) | Cmov(_, _, word) => self.place(word),
            Jmp(Operand::Address(label, offset)) | Call(Operand::Address(label, offset)) => {
                self.target(label, offset)
            }
            Jmp(word) | Call(word) => self.place(word),
            J(_, label) => self.target(label, 0),
        }
    }

    fn target(&self, label: Name, offset: i32) -> Rule {
        require(self.section(label, offset)? == Section::Code, "its target is not in the code")
    }

    fn update(&self, to: Operand, from: Operand) -> Rule {
        if let Operand::Memory(Memory::Static(label, offset)) = to {
            require(self.section(label, offset)? == Section::Data, "it writes to the code")?;
        }
        self.two(to, from)
    }

    fn two(&self, first: Operand, second: Operand) -> Rule {
        let both = matches!((first, second), (Operand::Memory(_), Operand::Memory(_)));
        require(!both, "only one operand may be in memory")?;
        self.place(first).and(self.source(second))
    }

    /// An operand that must be a register or memory.
    fn place(&self, word: Operand) -> Rule {
        match word {
            Operand::Register(_) | Operand::Memory(_) => self.source(word),
            _ => Err(format!("`{word}` stands where a register or memory must")),
        }
    }

    fn source(&self, word: Operand) -> Rule {
        match word {
            Operand::Register(_) | Operand::Memory(Memory::Based(..)) => Ok(()),
            Operand::Immediate(value) => {
                require(i32::try_from(value).is_ok(), "the immediate does not fit in 32 bits")
            }
            Operand::Address(label, offset) | Operand::Memory(Memory::Static(label, offset)) => {
                self.section(label, offset).map(drop)
            }
            Operand::Memory(Memory::Indexed(_, index, scale, _)) => {
                require(index != Register::Rsp, "`rsp` cannot be an index")?;
                require(matches!(scale, 1 | 2 | 4 | 8), "a scale is 1, 2, 4 or 8")
            }
        }
    }
}

fn require(holds: bool, otherwise: &str) -> Rule {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}
