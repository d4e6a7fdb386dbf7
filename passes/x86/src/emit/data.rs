//! The data section: error texts, static closures, root maps and the spelling of values. Their
//! forms are in [`garter_ir::assembly::link`].

use garter_ir::assembly::{Line, Memory, Operand, Program, Section, link};
use garter_ir::x86::Location;
use garter_ir::x86::layout::WORD;
use garter_ir::{Name, OrderedSet, framed};

use super::code::Emitter;

const EXTRA_ARGUMENTS: &str = ".Lextra";

/// What the code has asked for. Equal things are written once.
#[derive(Default)]
pub struct Data {
    /// Each return address at which the collector may run, and its root map, in order of address.
    pub return_addresses: Vec<(Name, Name)>,
    root_maps: OrderedSet<Vec<i64>>,
    texts: OrderedSet<String>,
    /// The labels of the functions that have a static closure.
    closures: OrderedSet<Name>,
    constants: Vec<Operand>,
    extra_arguments: u32,
}

impl Data {
    pub fn text(&mut self, text: String) -> Operand {
        Operand::Address(label("text", self.texts.insert_full(text).0), 0)
    }

    pub fn static_closure(&mut self, function: Name) -> Name {
        label("closure", self.closures.insert_full(function).0)
    }

    pub fn constant(&mut self, word: Operand) -> Memory {
        self.constants.push(word);
        Memory::Static(label("constant", self.constants.len() - 1), 0)
    }

    pub fn extra_argument(&mut self, index: u32) -> Memory {
        self.extra_arguments = self.extra_arguments.max(index + 1);
        Memory::Static(Name::new(EXTRA_ARGUMENTS), (WORD * index) as i32)
    }

    pub fn root_map(&mut self, frame_size: u32, roots: &[Location]) -> Name {
        let mut words = vec![0; 2 + (frame_size / WORD).div_ceil(64) as usize];
        words[0] = frame_size.into();
        for &root in roots {
            match root {
                Location::Register(register) => words[1] |= 1 << register as u32,
                // A block that nothing reaches may have roots and no frame.
                Location::Slot(slot) if slot >= frame_size / WORD => {}
                Location::Slot(slot) => words[2 + slot as usize / 64] |= 1 << (slot % 64),
                Location::Extra(_) => {
                    unreachable!("the checker allows no extra argument as a root")
                }
            }
        }
        label("roots", self.root_maps.insert_full(words).0)
    }
}

impl Emitter<'_> {
    /// Writes the data, which ends the program.
    pub fn finish(mut self, program: &framed::Program) -> Program {
        let spelling = self.spelling(program);
        let (mut lines, data) = (self.lines, self.data);
        let address = |label| Operand::Address(label, 0);
        lines.extend([Line::Section(Section::Data), Line::Align(WORD)]);
        lines.extend([Line::Global(Name::new(link::SPELLING)), Line::Words(spelling)]);

        let count = Operand::Immediate(data.return_addresses.len() as i64);
        lines.extend([Line::Global(Name::new(link::ROOT_MAPS)), Line::Words(vec![count])]);
        for (return_address, map) in data.return_addresses {
            lines.push(Line::Words(vec![address(return_address), address(map)]));
        }
        let maps = data.root_maps.into_iter().map(|map| map.into_iter().map(Operand::Immediate));
        labelled(&mut lines, "roots", maps.map(|map| Line::Words(map.collect())));
        labelled(
            &mut lines,
            "closure",
            data.closures.iter().map(|&it| Line::Words(vec![address(it)])),
        );
        labelled(&mut lines, "constant", data.constants.iter().map(|&it| Line::Words(vec![it])));
        if data.extra_arguments > 0 {
            lines.push(Line::Label(Name::new(EXTRA_ARGUMENTS)));
            lines.push(Line::Zeros(WORD * data.extra_arguments));
        }
        // Texts go last, since they leave what follows them unaligned.
        labelled(&mut lines, "text", data.texts.into_iter().map(Line::Text));
        Program { lines }
    }

    fn spelling(&mut self, program: &framed::Program) -> Vec<Operand> {
        let it = self.header.language.spelling();
        let fixed = [it.function, it.open, it.separator, it.close, it.dot];
        let immediates = [it.false_, it.true_, it.empty, it.unit];
        let symbols = program.symbols.iter().map(Name::to_string);
        let texts = fixed.into_iter().chain(immediates).map(String::from).chain(symbols);
        let prints_result = Operand::Immediate(it.prints_result.into());
        std::iter::once(prints_result).chain(texts.map(|text| self.data.text(text))).collect()
    }
}

fn labelled(lines: &mut Vec<Line>, kind: &str, items: impl Iterator<Item = Line>) {
    for (index, item) in items.enumerate() {
        lines.extend([Line::Label(label(kind, index)), item]);
    }
}

fn label(kind: &str, index: usize) -> Name {
    Name::new(&format!(".L{kind}{index}"))
}
