//! A program just before an assignment's pass, and what our pass makes of it.

use garter_ir::dump::{self, Format};
use garter_ir::machine::Behaviour;
use garter_ir::{Arenas, Header, Language, Program};
use garter_kit::{Criterion, Test, settles};
use garterc::{Compilation, Failure};

use crate::Result;
use crate::assignment::Assignment;

/// How many random inputs a program is run on. More are tried if it behaves alike on them all.
const RANDOM_INPUTS: usize = 2;

pub struct Question<'a> {
    pub header: Header,
    pub before: Program<'a>,
    pub after: Program<'a>,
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
        let passes = garterc::schedule(&header);
        let position = passes.iter().position(|pass| pass.name() == assignment.name);
        let position =
            position.ok_or(format!("no pass `{}` runs at this level", assignment.name))?;
        let previous = position.checked_sub(1).map(|at| passes[at].name());

        let mut earlier = Compilation::new(arena, header);
        earlier.check_every_pass(false);
        if let Some(last) = assignment.after.as_deref().or(previous) {
            earlier.run_through(last).map_err(|failure| failure.to_string())?;
        }
        let (mut header, before) = (earlier.header().clone(), earlier.program().clone());
        header.pass = previous.map_or(header.pass, String::from);

        let mut ours = Compilation::resume(arena, header.clone(), before.clone());
        ours.check_every_pass(false);
        let after = match ours.step() {
            Ok(_) => ours.program().clone(),
            Err(Failure::Refused { diagnostics, .. }) => Program::Refused(diagnostics),
            Err(failure) => return Err(failure.to_string()),
        };
        Ok(Question { header, before, after })
    }

    pub fn is_refused(&self) -> bool {
        matches!(self.after, Program::Refused(_))
    }

    /// The test, on the inputs that are `given` and on some of the `random` ones. It is no test if
    /// an idle pass would meet the criteria.
    pub fn test(
        &self,
        criteria: &[Criterion],
        name: &str,
        given: Vec<String>,
        mut random: impl Iterator<Item = String>,
        format: Format,
    ) -> Result<Test> {
        let Question { header, before, after } = self;
        let mut inputs = vec![];
        for criterion in criteria {
            match *criterion {
                Criterion::Behaviour => inputs = self.inputs(&given, &mut random)?,
                Criterion::Saves(cost) if cost.of(after) >= cost.of(before) => {
                    return Err("our own pass saves nothing on it".into());
                }
                Criterion::Exact if before == after => {
                    return Err("our own pass does not change it".into());
                }
                _ => {}
            }
        }
        Ok(Test {
            name: name.into(),
            text: header.sources[0].text.clone(),
            question: dump::write(header, before, format),
            expected: dump::write(header, after, format),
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
            if let Some(Behaviour { output, outcome }) = settles(&self.before, &self.header, &input)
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
