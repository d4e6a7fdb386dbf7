//! Runs a program as `garterc run` does where it interprets.

use std::cell::RefCell;
use std::io::{self, Write};

use garter_driver::{Failure, run_unit_tests};
use garter_ir::machine::{Ending, Limit, Limits};
use serde_json::{Value, json};

use crate::Program;

/// A page can show so many bytes of output.
const MOST_OUTPUT: u64 = 128 << 10;

/// Output that has not been handed on. A message for each piece would swamp the page.
#[derive(Clone, Copy)]
struct Held<'h>(&'h RefCell<Vec<u8>>);

impl Write for Held<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn run(
    program: &Program,
    after: &str,
    steps: Option<u64>,
    print: &dyn Fn(&[u8]),
) -> Result<Value, Failure> {
    let limits =
        Limits { steps: steps.unwrap_or(u64::MAX), output: MOST_OUTPUT, ..Limits::default() };
    let mut output = Held(&RefCell::default());
    // The machine asks now and then whether to stop. It never is to: the page ends the whole worker.
    let hand_on = &move || {
        Some(output.0.take()).filter(|held| !held.is_empty()).inspect(|held| print(held));
        false
    };
    let input = &mut program.input.as_bytes();
    let ran =
        garter_driver::run(&program.request()?, Some(after), input, &mut output, limits, hand_on)?;
    hand_on();

    let ending = &ran.outcome.ending;
    let mut errors = Vec::from_iter(ending.message());
    let limit = match ending {
        Ending::Limit(Limit::Steps) => Some("steps"),
        Ending::Limit(Limit::Output) => Some("output"),
        _ => None,
    };
    if limit.is_none() {
        let say = &mut |text: &str| {
            print(text.as_bytes());
            Ok(())
        };
        errors.extend(
            run_unit_tests(&ran.header, limits, &|| false, say).err().map(|it| it.to_string()),
        );
    }
    let counts = ran.outcome.counts;
    Ok(json!({
        "errors": errors.join("\n"),
        "limit": limit,
        "pass": ran.header.pass,
        "steps": counts.steps,
        "allocations": counts.allocations,
    }))
}
