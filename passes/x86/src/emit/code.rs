//! The emitter's bookkeeping: labels, cold stubs, and what a debugger is told.

use garter_ir::assembly::Instruction::{self, Call, J, Mov};
use garter_ir::assembly::{Flag, Line, Operand, link};
use garter_ir::x86::{self, Location};
use garter_ir::{Fault, Header, Map, Name, Place, framed};

use super::data::Data;
use super::operands::{RAX, RDX, address};

/// Lines and the root maps that they need, which must stay in the same order.
#[derive(Default)]
struct Cold {
    lines: Vec<Line>,
    return_addresses: Vec<(Name, Name)>,
}

pub struct Emitter<'h> {
    pub header: &'h Header,
    pub lines: Vec<Line>,
    pub data: Data,
    /// The stubs of the current function.
    cold: Cold,
    function_labels: Map<Name, Name>,
    labels_made: usize,
    place: Option<Place>,
    frame_size: u32,
}

impl<'h> Emitter<'h> {
    pub fn new(program: &framed::Program, header: &'h Header) -> Self {
        let routines = link::INTRINSICS.iter().map(|(it, label)| (it.callee(), Name::new(label)));
        let functions = program.functions.iter().enumerate();
        let functions = functions.map(|(index, it)| (it.name, label_for(it.name, index)));
        Emitter {
            header,
            lines: vec![],
            data: Data::default(),
            cold: Cold::default(),
            function_labels: routines.chain(functions).collect(),
            labels_made: 0,
            place: None,
            frame_size: 0,
        }
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.lines.push(Line::Do(instruction));
    }

    pub fn function_label(&self, function: Name) -> Name {
        self.function_labels[&function]
    }

    pub fn fresh_label(&mut self) -> Name {
        self.labels_made += 1;
        Name::new(&format!(".L{}", self.labels_made))
    }

    /// Says where the next instructions come from.
    pub fn come_from(&mut self, place: Place) {
        if self.place.replace(place) != Some(place) {
            self.lines.push(Line::From(place));
        }
    }

    /// Says how large the frame is from here on.
    pub fn set_frame_size(&mut self, bytes: u32) {
        if std::mem::replace(&mut self.frame_size, bytes) != bytes && self.header.options.debug {
            self.lines.push(Line::FrameSize(bytes));
        }
    }

    /// Jumps, if the flag holds, to a stub that `write` writes.
    pub fn cold_if(&mut self, flag: Flag, write: impl FnOnce(&mut Self)) {
        let label = self.fresh_label();
        self.push(J(flag, label));
        self.swap_with_cold();
        self.lines.push(Line::Label(label));
        self.lines.extend(self.place.map(Line::From));
        self.lines.extend(self.header.options.debug.then_some(Line::FrameSize(self.frame_size)));
        write(self);
        self.swap_with_cold();
    }

    /// Stops the program with a fault if the flag holds.
    pub fn fail_if(&mut self, flag: Flag, fault: Fault, shown: Option<x86::Operand<Location>>) {
        self.cold_if(flag, |stub| {
            if let Some(shown) = shown {
                let shown = stub.word(shown);
                stub.copy(RDX, shown);
            }
            let message = stub.error_text(fault.message());
            stub.push(Mov(RAX, message));
            stub.push(Call(address(if shown.is_some() { link::FAIL_WITH } else { link::FAIL })));
        });
    }

    /// The address of the text of an error at the current place.
    pub fn error_text(&mut self, message: &str) -> Operand {
        let place = self.header.locate(self.place.unwrap_or(Place::START));
        self.data.text(format!("{place}: Error: {message}"))
    }

    /// Gives the call just written a root map.
    pub fn note_roots(&mut self, roots: &[Location]) {
        let return_address = self.fresh_label();
        self.lines.push(Line::Label(return_address));
        let map = self.data.root_map(self.frame_size, roots);
        self.data.return_addresses.push((return_address, map));
    }

    /// Writes the function's stubs, and ends it.
    pub fn end_function(&mut self, label: Name) {
        self.lines.append(&mut self.cold.lines);
        self.data.return_addresses.append(&mut self.cold.return_addresses);
        self.lines.push(Line::EndFunction(label));
        (self.place, self.frame_size) = (None, 0);
    }

    fn swap_with_cold(&mut self) {
        std::mem::swap(&mut self.lines, &mut self.cold.lines);
        std::mem::swap(&mut self.data.return_addresses, &mut self.cold.return_addresses);
    }
}

/// The user's name as far as a label can spell it. The index makes it unique, and unlike a register.
fn label_for(function: Name, index: usize) -> Name {
    let stem = function.stem().to_string().replace(|letter: char| !letter.is_alphanumeric(), "_");
    let lead = if stem.starts_with(char::is_alphabetic) { "" } else { "_" };
    Name::new(&format!("{lead}{stem}.{index}"))
}
