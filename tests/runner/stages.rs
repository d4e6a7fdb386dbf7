//! Takes a case through the passes one by one. After each, the program must behave as the case
//! says in its interpreter, and its dump must stand for it.

use garter_driver::Compilation;
use garter_ir::dump::{self, Format};
use garter_ir::machine::Limits;
use garter_ir::{AnyProgram, Arenas, Header, Stage};
use garterc::on_large_stack;

use crate::case::Case;
use crate::support::Ran;

/// Dumps are slow in a debug build, so one of several times this size is tried for as many passes.
const LARGE_DUMP: usize = 6_000;

pub fn test(case: &Case) {
    // The command line knows how a file and its flags become a header.
    let parsed = case.garterc(&["--dump-after", "parse"]);
    if parsed.status != Some(0) {
        return case.judge(&parsed, "parse");
    }
    let (header, _) = dump::read_any(&parsed.stdout).unwrap();

    let arena = Arenas::default();
    let mut compilation = Compilation::new(&arena, header);
    compilation.check_every_pass(true);
    // Until it has its types, a program that will be refused would still run.
    let is_accepted = compilation.clone().run_until(Stage::Typed).is_ok();
    // Every pass is tried in one notation, and in the other in about half of the cases.
    let mut formats = [Format::Ron, Format::Json].into_iter().cycle().skip(case.text.len() % 2);
    let mut previous: Option<(Header, AnyProgram)> = None;
    let mut owed = 0;
    loop {
        let step = match compilation.step() {
            Ok(Some(step)) => step,
            Ok(None) => return,
            Err(failure) => {
                let (status, stderr) = (Some(failure.status().into()), failure.to_string());
                return case.judge(&Ran { status, stdout: String::new(), stderr }, "compiling");
            }
        };
        let (header, program) = (compilation.header(), compilation.program());
        if step.name() == "elide" && is_fully_typed(case, header) {
            let text = program.listing_for(header.language).text;
            // The definitions that stand for a declaration are trusted, and their parameter is `v'`.
            let mut own = text.split("\ndef ").filter(|text| !text.contains("(v'")).flat_map(words);
            assert!(!own.any(|word| word == "check"), "a check is left:\n{text}");
        }
        if !compilation.is_written_by(&step)
            || previous.as_ref().is_some_and(|(_, before)| before == program)
        {
            continue;
        }
        if case.is_light() && is_accepted {
            case.judge(&interpret(case, header, &compilation.runnable().unwrap()), step.name());
        }
        let format = formats.next().unwrap();
        if let Some((before, earlier)) = &previous
            && owed < LARGE_DUMP
        {
            let dump = dump::write_any(before, earlier, format);
            let resumed = on_large_stack(|| resume(&dump, step.name(), format));
            let written = dump::write_any(header, program, format);
            assert!(resumed == written, "from a dump, `{}` gives:\n{resumed}", step.name());
            owed += dump.len();
        }
        owed = owed.saturating_sub(LARGE_DUMP);
        previous = Some((header.clone(), program.clone()));
    }
}

/// Goes on from a dump to the next. On its new thread, names are interned in another order, as in
/// another process. If each step gives what it gave before, so do all, down to the assembly.
fn resume(text: &str, pass: &str, format: Format) -> String {
    let arena = Arenas::default();
    let (header, program) = dump::read_any(text).unwrap();
    let mut compilation = Compilation::resume(&arena, header, program);
    compilation.check_every_pass(false);
    compilation.run_through(pass).unwrap();
    dump::write_any(compilation.header(), compilation.program(), format)
}

fn interpret(case: &Case, header: &Header, program: &AnyProgram) -> Ran {
    let limits = Limits { steps: 1 << 30, ..Limits::default() };
    let mut output = vec![];
    let error =
        program.run(header, &mut case.stdin.as_bytes(), &mut output, limits).ending.message();
    Ran {
        status: Some(error.is_some().into()),
        stdout: String::from_utf8(output).unwrap(),
        stderr: error.unwrap_or_default(),
    }
}

fn is_fully_typed(case: &Case, header: &Header) -> bool {
    let code = case.text.lines().filter_map(|line| line.split("//").next());
    case.name.ends_with(".gtr")
        && !(header.options.untyped || header.options.keep_checks)
        && !code.flat_map(words).any(|word| word == "as" || word == "check")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}
