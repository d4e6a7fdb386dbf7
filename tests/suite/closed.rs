//! `garterc::Compilation`, whose users know only the closed languages, on a program in Surface.

use garter_ir::machine::Limits;
use garter_ir::{Arenas, Header, Language, Program, Stage};
use garterc::{Compilation, on_large_stack, schedule, verify};

fn header(text: &str) -> Header {
    Header::new(Language::Garter, "p.gtr", text)
}

#[test]
fn the_whole_front_end_is_the_one_step_parse() {
    on_large_stack(|| {
        for text in ["3", "abs(-3)", "match [3]: case [n]: n case _: 0 end"] {
            let arena = Arenas::default();
            let mut compilation = Compilation::new(&arena, header(text));
            let mut verified = compilation.clone();
            let steps = schedule(&header(text));
            assert_eq!([steps[0].name(), steps[1].name()], ["parse", "label"]);
            for (index, step) in steps.iter().enumerate() {
                assert_eq!(compilation.remaining().len(), steps.len() - index);
                assert_eq!(compilation.program().stage(), step.reads());
                assert_eq!(compilation.step().unwrap().unwrap().name(), step.name());
                // To ask for the pass that has just run is no fault.
                compilation.run_through(step.name()).unwrap();
            }
            let seen = verify(&mut verified, Some("parse"), &b""[..], Limits::default()).unwrap();
            assert_eq!(seen.reference.behaviour().output, b"3\n");
            assert_eq!(verified.program().stage(), Stage::Syntax);
        }
    });
}

#[test]
fn a_fault_in_surface_is_one_of_parse() {
    let arena = Arenas::default();
    let mut compilation = Compilation::new(&arena, header("match true: case true: 1 end"));
    assert_eq!(compilation.run_through("parse").unwrap_err().status(), 1);
    assert_eq!(*compilation.program(), Program::Source);
    assert_eq!(compilation.remaining()[0].name(), "parse");
}
