//! Tests the compiler on inputs that nobody wrote. `docs/testing.md` has the commands.
//!
//! The tests are seeded, and `cargo test` runs the first few seeds of each.

mod dumps;
mod imports;
mod matches;
mod mutate;
mod native;
mod programs;
mod sources;
mod space;

use std::process::ExitCode;

use argh::FromArgs;

/// Tests the Garter compiler on random programs and on mutated dumps and sources.
#[derive(FromArgs)]
struct Arguments {
    #[argh(subcommand)]
    test: Test,
}

#[derive(FromArgs)]
#[argh(subcommand)]
enum Test {
    Programs(programs::Programs),
    Matches(matches::Matches),
    Imports(imports::Imports),
    Space(space::Space),
    Dumps(dumps::Dumps),
    Sources(sources::Sources),
    Show(Show),
}

/// Prints the program of a seed, as a case.
#[derive(FromArgs)]
#[argh(subcommand, name = "show")]
struct Show {
    /// the seed
    #[argh(positional)]
    seed: u64,
}

fn main() -> ExitCode {
    let failures = garterc::on_large_stack(|| match argh::from_env::<Arguments>().test {
        Test::Programs(test) => test.run().failures,
        Test::Matches(test) => test.run().failures,
        Test::Imports(test) => test.run().failures,
        Test::Space(test) => test.run(),
        Test::Dumps(test) => test.run(),
        Test::Sources(test) => test.run().failures,
        Test::Show(Show { seed }) => {
            print!("{}", programs::case(&programs::program(seed), seed));
            0
        }
    });
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
