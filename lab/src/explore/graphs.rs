//! The control-flow graph of each function, in the languages that have blocks.

use garter_ir::x86::{self, Label};
use garter_ir::{Program, framed};
use serde::Serialize;

/// The edges of a function. What its blocks hold is read from the text form.
#[derive(Serialize)]
pub struct Graph {
    function: String,
    /// For each block, those that it can go to. A branch has first where it goes if it holds.
    successors: Vec<Vec<Label>>,
}

pub fn of(program: &Program) -> Option<Vec<Graph>> {
    match program {
        Program::X86(program) => Some(program.functions.iter().map(of_x86).collect()),
        Program::Allocated(program) => Some(program.functions.iter().map(of_x86).collect()),
        Program::Framed(program) => Some(program.functions.iter().map(of_framed).collect()),
        _ => None,
    }
}

fn of_x86<V: Copy>(function: &x86::Function<V>) -> Graph {
    let successors = function.blocks.iter().map(|block| block.exit.0.successors().collect());
    Graph { function: function.name.to_string(), successors: successors.collect() }
}

fn of_framed(function: &framed::Function) -> Graph {
    let successors = function.blocks.iter().map(|block| match block.exit.0 {
        framed::Exit::Return | framed::Exit::TailCall(..) => vec![],
        framed::Exit::Jump(target) => vec![target],
        framed::Exit::Branch(_, yes, no) => vec![yes, no],
    });
    Graph { function: function.name.to_string(), successors: successors.collect() }
}
