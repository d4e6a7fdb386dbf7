// These compare `Liveness` with the definition. They earn no points: if your allocator does
// without it, delete them.

use garter_ir::x86::{Function, Label};
use garter_ir::{OrderedSet, Program, dump};

#[test]
fn step_1_liveness_in_a_block() {
    check_liveness("straight");
}

#[test]
fn step_2_liveness_between_blocks() {
    check_liveness("branches");
}

#[test]
fn step_5_liveness_around_loops() {
    check_liveness("loops");
}

fn check_liveness(step: &str) {
    for test in garter_kit::questions(step) {
        let (_, program) = dump::read(&test.question).expect("a question is a dump");
        let Program::X86(x86) = &program else { panic!("a question is in X86") };
        x86.map_functions(|function| {
            let mut names = OrderedSet::default();
            let numbered = function.map(|name| names.insert_full(name).0 as u32);
            let liveness = pass::Liveness::new(&numbered, &Some);
            for block in &numbered.blocks {
                let mut points = vec![];
                let first = liveness.walk_backward(block, |index, _, live| {
                    points.push((index + 1, live.clone()));
                });
                assert_eq!(
                    points.len(),
                    block.instructions.len(),
                    "`walk_backward` must visit each instruction"
                );
                for (done, came) in points.into_iter().chain([(0, first)]) {
                    let is_live =
                        |&it: &u32| is_read(&numbered, it, (block.label, done), &mut vec![]);
                    let name = |it: u32| names[it as usize].to_string();
                    let expected =
                        Vec::from_iter((0..names.len() as u32).filter(is_live).map(name));
                    let came = Vec::from_iter(came.iter().map(name));
                    let hole = if done == block.instructions.len() && step != "straight" {
                        "liveness`, or the start of `walk_backward"
                    } else {
                        "walk_backward"
                    };
                    assert!(
                        came == expected,
                        "`{}` fails.\n{}In {}, what is live after {done} instructions of b{}?\n\
                         Expected:  {}\nWhat came: {}\nThe likely hole is `{hole}`.",
                        test.name,
                        garter_kit::section("The program", &program.listing().text),
                        function.name,
                        block.label,
                        expected.join(" "),
                        came.join(" ")
                    );
                }
            }
            numbered
        });
    }
}

/// Whether some path from a point reads the variable before it writes it.
fn is_read(
    function: &Function<u32>,
    variable: u32,
    (label, done): (Label, usize),
    seen: &mut Vec<Label>,
) -> bool {
    let block = &function.blocks[label];
    for (instruction, _) in &block.instructions[done..] {
        if instruction.reads().contains(&variable) {
            return true;
        } else if instruction.writes() == Some(variable) {
            return false;
        }
    }
    block.exit.0.reads().contains(&variable)
        || block.exit.0.successors().any(|next| {
            let is_new =
                !seen.contains(&next) && !function.blocks[next].parameters.contains(&variable);
            seen.push(next);
            is_new && is_read(function, variable, (next, 0), seen)
        })
}
