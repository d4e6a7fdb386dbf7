//! The tests that are files: cases, examples, the benchmarks' small inputs, and golden files.
//!
//! `cargo test --test cases WORD` runs those whose names have WORD in them.

mod case;
mod golden;
mod stages;
#[path = "../suite/support.rs"]
mod support;

use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use case::Case;
use support::{ROOT, files_below};

fn main() -> ExitCode {
    let files = |folder| files_below(&Path::new(ROOT).join(folder));
    let with_headers = [files("tests/cases"), files("examples")].concat();
    let benchmarks = files("bench");
    let cases = (with_headers.iter().filter_map(|path| Case::from_header(path)))
        .chain(benchmarks.iter().filter_map(|path| Case::from_benchmark(path)));

    let mut trials = golden::trials();
    trials.push(trial("slips_are_refused".into(), case::slips_are_refused));
    // Without executables, a case is only interpreted, which a heavy one cannot be.
    let can_link = support::can_link();
    for case in cases {
        if let Some(fault) = case.fault {
            trials.push(trial(case.name, move || panic!("{fault}")));
            continue;
        }
        let (other, is_too_heavy) = (case.clone(), case.heavy && !can_link);
        let commands = trial(format!("{}::commands", case.name), move || case.test_commands());
        trials.push(commands.with_ignored_flag(is_too_heavy));
        trials.push(trial(format!("{}::stages", other.name), move || stages::test(&other)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// A test that fails by panicking.
fn trial(name: String, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        garterc::on_large_stack(test);
        Ok(())
    })
}
