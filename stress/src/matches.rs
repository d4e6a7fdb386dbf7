//! `cover` must refuse just the matches that are wrong, and `decide` take the case that is due.

use argh::FromArgs;
use garter_driver::{Compilation, Failure};
use garter_generate::Match;
use garter_ir::machine::Limits;
use garter_ir::{Arenas, Diagnostic, Header, Language};

use crate::programs;

/// Judges random matches by trying every value.
#[derive(FromArgs)]
#[argh(subcommand, name = "matches")]
pub struct Matches {
    /// how many (1000 by default)
    #[argh(option, default = "1000")]
    count: u64,
    /// the seed of the first (0 by default)
    #[argh(option, default = "0")]
    seed: u64,
}

#[derive(Debug, Default)]
pub struct Report {
    missing: u64,
    unreachable: u64,
    pub failures: u64,
}

impl Matches {
    pub fn run(&self) -> Report {
        let mut report = Report::default();
        for seed in (self.seed..).take(self.count as usize) {
            let random = Match::new(seed);
            report.missing += u64::from(random.missed().contains(&true));
            report.unreachable += u64::from(!random.unreachable().is_empty());
            if let Err(why) = try_verdict(&random).and_then(|()| try_run(&random.mended(), seed)) {
                report.failures += 1;
                println!("seed {seed} fails: {why}\n{}", random.text());
            }
        }
        let (count, Report { missing, unreachable, failures }) = (self.count, &report);
        println!(
            "{count} matches: {missing} missed a value, {unreachable} had an unreachable case, \
             {failures} failed"
        );
        report
    }
}

fn header(text: &str) -> Header {
    Header::new(Language::Garter, "match.gtr", text)
}

fn try_verdict(random: &Match) -> Result<(), String> {
    let arena = Arenas::default();
    let faults = match Compilation::new(&arena, header(&random.text())).run_through("cover") {
        Ok(()) => vec![],
        Err(Failure::Refused { diagnostics, .. }) => diagnostics,
        Err(other) => return Err(other.to_string()),
    };
    let (missing, others): (Vec<&Diagnostic>, Vec<_>) =
        faults.iter().partition(|fault| fault.message.starts_with("Missing case"));
    let found = others.iter().map(|fault| (&*fault.message, fault.place.start.line));
    let due = random.unreachable().into_iter().map(|it| ("Unreachable case", Match::line_of(it)));
    if !found.eq(due) || missing.is_empty() == random.missed().contains(&true) {
        return Err(format!("the verdict is {faults:?}"));
    }
    let mut shown = missing.iter().flat_map(|fault| fault.message.split('`').skip(1).step_by(2));
    shown.try_for_each(|pattern| try_missing(random, pattern))
}

/// A pattern that is shown as missing can be pasted in, and fits only values that are missed.
fn try_missing(random: &Match, pattern: &str) -> Result<(), String> {
    let (arena, mut output) = (Arenas::default(), vec![]);
    let mut compilation = Compilation::new(&arena, header(&random.trying(pattern)));
    compilation.run_through("cover").map_err(|failure| failure.to_string())?;
    compilation.program().run(compilation.header(), &mut &b""[..], &mut output, Limits::default());
    let output = String::from_utf8_lossy(&output);
    let fitted = output.lines().zip(random.missed()).filter(|(fits, _)| *fits == "true");
    let fitted = Vec::from_iter(fitted.map(|(_, is_missed)| is_missed));
    if fitted.is_empty() || fitted.contains(&false) {
        return Err(format!("`{pattern}` is not missing"));
    }
    Ok(())
}

fn try_run(mended: &Match, seed: u64) -> Result<(), String> {
    let level = (seed % 3) as u8;
    let seen = programs::try_text(&mended.text(), "", seed, level)
        .map_err(|failure| format!("once it is mended, at -O{level}, {failure}"))?;
    if seen.output != mended.output().as_bytes() {
        return Err(format!("once it is mended, it does not print\n{}", mended.output()));
    }
    Ok(())
}

#[test]
fn the_first_matches_are_judged_and_taken_rightly() {
    let report = garterc::on_large_stack(|| Matches { count: 24, seed: 0 }.run());
    assert_eq!(report.failures, 0);
    assert!(
        (4..20).contains(&report.missing) && (4..20).contains(&report.unreachable),
        "{report:?}"
    );
}
