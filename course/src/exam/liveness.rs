//! A function with a loop, whose live variables are to be found.
//!
//! The measure: it has four blocks and eleven instructions. Every variable is read, the answers
//! have 36 names in all, and one walk from the bottom up does not find them.

use std::collections::BTreeSet;

use fastrand::Rng;
use garter_ir::x86::{
    Arithmetic, Block, Comparison, Condition, Exit, Function, Instruction, Op, Operand,
};
use garter_ir::{Language, Name, Place};
use garter_lab::page::Page;

use super::Question;
use super::expression::letters;

const NAMES_IN_ALL: usize = 36;

const TASK: &str = "Beside each instruction, write the variables that are live just before it. A \
    `jump` reads its arguments, and then writes the parameters of its block.";

pub fn draw(random: &mut Rng, _: Language) -> Option<Question> {
    let names = letters(random, "acdefghkmnpqrstuvwxyz").map(|it: char| Name::new(&it.to_string()));
    let function = function(random, names);
    let live = garter_x86::live_variables(&function);
    let reads = |block: &Block<Name>| {
        let instructions = block.instructions.iter().flat_map(|(it, _)| it.reads());
        Vec::from_iter(instructions.chain(block.exit.0.reads()))
    };
    let read = Vec::from_iter(function.blocks.iter().flat_map(reads));
    // The loop's body ends with more than its argument alive, which only a second walk shows.
    let has_the_measure = names.iter().all(|name| read.contains(name))
        && live.iter().flatten().map(Vec::len).sum::<usize>() == NAMES_IN_ALL
        && live[2].last()?.len() > 1;

    let mut rows = vec![];
    for (block, live) in function.blocks.iter().zip(live).filter(|_| has_the_measure) {
        let parameters = Vec::from_iter(block.parameters.iter().map(Name::to_string)).join(", ");
        let heading = format!("b{}({parameters}):", block.label).replace("()", "");
        rows.push([heading, String::new()]);
        let lines = block.instructions.iter().map(|(it, _)| it.to_string());
        for (line, live) in lines.chain([block.exit.0.to_string()]).zip(live) {
            let sorted = BTreeSet::from_iter(live.iter().map(Name::to_string));
            rows.push([format!("  {line}"), Vec::from_iter(sorted).join(", ")]);
        }
    }
    let [paper, key] = [true, false].map(|worksheet| {
        let mut page = Page::new("", worksheet);
        page.answers(&["Instruction", "Live before it"], rows.clone());
        page
    });
    has_the_measure.then_some(Question { task: TASK, paper, key })
}

/// An entry, a loop's test, its body and its exit.
fn function(random: &mut Rng, names: [Name; 10]) -> Function<Name> {
    let [a, b, c, d, counter, test, e, next, f, result] = names;
    let (entry, test_scope) = ([a, b], [a, b, c, d, counter, test]);
    let bound = Operand::Var(test_scope[random.usize(..4)]);
    let condition = Condition(Comparison::Less, Operand::Var(test), bound);
    let mut block = |label, parameters: &[Name], scope: &[Name], written: &[Name], exit| {
        let mut scope = scope.to_vec();
        let instruction = |&target: &Name| {
            let operation =
                [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply][random.usize(..3)];
            let mut operands = [scope[scope.len() - 1], scope[random.usize(..scope.len() - 1)]];
            if random.bool() {
                operands[0] = scope[random.usize(..scope.len())];
            }
            random.shuffle(&mut operands);
            scope.push(target);
            let [left, right] = operands.map(Operand::Var);
            (Instruction::Let(target, Op::Wrapping(operation, left, right)), Place::START)
        };
        let instructions = written.iter().map(instruction).collect();
        Block { label, parameters: parameters.into(), instructions, exit: (exit, Place::START) }
    };
    let blocks = vec![
        block(0, &entry, &entry, &[c, d], Exit::Jump(1, vec![Operand::Var(d)])),
        block(1, &[counter], &test_scope[..5], &[test], Exit::Branch(condition, 2, 3)),
        block(2, &[], &test_scope, &[e, next], Exit::Jump(1, vec![Operand::Var(next)])),
        block(3, &[], &test_scope, &[f, result], Exit::Return(Operand::Var(result))),
    ];
    Function { name: Name::new("f"), place: Place::START, descriptor: None, blocks }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By the definition: some path from here reads the variable before it writes it.
    fn is_live(
        function: &Function<Name>,
        name: Name,
        (label, at): (usize, usize),
        turns: u8,
    ) -> bool {
        let block = &function.blocks[label];
        let mut ahead = block.instructions[at..].iter().map(|(it, _)| it);
        match ahead.find(|it| it.reads().contains(&name) || it.writes() == Some(name)) {
            Some(instruction) => instruction.reads().contains(&name),
            None if block.exit.0.reads().contains(&name) => true,
            None => block.exit.0.successors().any(|next| {
                let is_written = function.blocks[next].parameters.contains(&name);
                turns > 0 && !is_written && is_live(function, name, (next, 0), turns - 1)
            }),
        }
    }

    #[test]
    fn the_answers_meet_the_definition() {
        let names = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"].map(Name::new);
        for seed in 0..50 {
            let function = function(&mut Rng::with_seed(seed), names);
            for (label, sets) in garter_x86::live_variables(&function).iter().enumerate() {
                assert_eq!(sets.len(), function.blocks[label].instructions.len() + 1);
                for ((at, set), name) in
                    sets.iter().enumerate().flat_map(|it| names.map(|name| (it, name)))
                {
                    assert_eq!(set.contains(&name), is_live(&function, name, (label, at), 4));
                }
            }
        }
    }
}
