//! A program just before an assignment's pass, and what our pass makes of it.

use garter_driver::{Compilation, Failure};
use garter_ir::dump::{self, Format};
use garter_ir::machine::Behaviour;
use garter_ir::{AnyProgram, Arenas, Header, Language, Program};
use garter_kit::{Criterion, Test, refusal, settles_any, unfairness};

use crate::Result;
use crate::assignment::{Assignment, earlier_passes};

/// How many random inputs a program is run on. More are tried if it behaves alike on them all.
const RANDOM_INPUTS: usize = 2;

pub struct Question<'a> {
    pub header: Header,
    pub before: AnyProgram<'a>,
    pub after: AnyProgram<'a>,
}

impl<'a> Question<'a> {
    /// Compiles a source. It may start with a line such as `// flags: --untyped -O0`.
    pub fn new(
        arena: &'a Arenas<'a>,
        assignment: &Assignment,
        file: &str,
        source: &str,
    ) -> Result<Self> {
        let mut header = Header::new(Language::Garter, file, source);
        header.options.level = assignment.level;
        let flags = source.lines().next().and_then(|line| line.strip_prefix("// flags:"));
        for flag in flags.unwrap_or_default().split_whitespace() {
            match flag {
                "--untyped" => header.options.untyped = true,
                "--keep-checks" => header.options.keep_checks = true,
                "-O0" | "-O1" | "-O2" => header.options.level = flag.as_bytes()[2] - b'0',
                _ => return Err(format!("a test cannot have the flag `{flag}`")),
            }
        }
        let passes = earlier_passes(&assignment.name, header.options.level);
        let passes = passes.ok_or(format!("no pass `{}` runs at this level", assignment.name))?;

        let mut earlier = Compilation::new(arena, header);
        earlier.check_every_pass(false);
        if let Some(last) = assignment.after.as_ref().or(passes.last()) {
            earlier.run_through(last).map_err(|failure| failure.to_string())?;
        }
        let (mut header, before) = (earlier.header().clone(), earlier.program().clone());
        if let (Some(_), Some(previous)) = (&assignment.after, passes.last()) {
            header.pass = previous.clone();
        }
        let after = match passes[..] {
            // Students read only the core, and so refuse some texts that the compiler takes.
            [] => garter_parse::parse(arena, &header)
                .map_or_else(Program::Refused, Program::Syntax)
                .into(),
            _ => run_through(arena, &header, &before, &assignment.name)?.1,
        };
        Ok(Question { header, before, after })
    }

    pub fn is_refused(&self) -> bool {
        refusal(&self.after).is_some()
    }

    /// The test, on the inputs that are `given` and on some of the `random` ones. It is no test if
    /// an idle pass would meet the criteria.
    pub fn test(
        &self,
        Assignment { criteria, demand, .. }: &Assignment,
        name: &str,
        given: Vec<String>,
        random: impl Iterator<Item = String>,
        format: Format,
    ) -> Result<Test> {
        let Question { header, before, after } = self;
        let is_run = criteria.contains(&Criterion::Behaviour);
        let inputs = if is_run { self.inputs(&given, random)? } else { vec![] };
        if let Some(why) = unfairness((criteria, *demand), header, [before, after], &inputs) {
            return Err(why.into());
        }
        Ok(Test {
            name: name.into(),
            text: header.sources[0].text.clone(),
            question: dump::write_any(header, before, format),
            expected: dump::write_any(header, after, format),
            is_at_fault: self.is_refused(),
            inputs,
        })
    }

    /// Inputs that leave nothing open, and on which the program behaves in at least two ways. So
    /// running the program is no way to compile it.
    fn inputs(
        &self,
        given: &[String],
        random: impl Iterator<Item = String>,
    ) -> Result<Vec<String>> {
        let (mut inputs, mut seen) = (vec![], vec![]);
        let candidates = given.iter().cloned().chain(random);
        for (tried, input) in (1..).zip(candidates) {
            let is_spare = tried > given.len() + RANDOM_INPUTS;
            if let Some(Behaviour { output, outcome }) =
                settles_any(&self.before, &self.header, &input)
            {
                let behaviour = (output, outcome.ending);
                let is_new = !seen.contains(&behaviour);
                seen.extend(is_new.then_some(behaviour));
                inputs.extend((is_new || !is_spare).then_some(input));
            }
            if seen.len() > 1 && tried >= given.len() + RANDOM_INPUTS {
                return Ok(inputs);
            }
        }
        Err("it must read `input()`, end within the limits, and behave in two ways: \
             add `// stdin:` lines"
            .into())
    }
}

/// Takes a program through our passes, as far as `pass`. The result may be a refusal.
pub fn run_through<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
    program: &AnyProgram<'a>,
    pass: &str,
) -> Result<(Header, AnyProgram<'a>)> {
    let mut compilation = Compilation::resume(arena, header.clone(), program.clone());
    compilation.check_every_pass(false);
    let program = match compilation.run_through(pass) {
        Ok(()) => compilation.program().clone(),
        Err(Failure::Refused { diagnostics, .. }) => Program::Refused(diagnostics).into(),
        Err(failure) => return Err(failure.to_string()),
    };
    Ok((compilation.header().clone(), program))
}
