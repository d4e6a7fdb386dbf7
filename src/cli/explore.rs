//! `garterc explore FILE -o PAGE.html`: runs every pass, and hands the stages to the explorer.

use garter_ir::{Arenas, Program};
use garter_lab::explore::{Exploration, Pass, Rewrite, page};

use super::input::{portable_name, takes_a_program};
use super::{Command, files};
use crate::{Compilation, Failure};

takes_a_program! {
    /// Writes one web page that shows a program going through every pass.
    #[argh(example = "{command_name} examples/fib.gtr -o fib.html\n\
                      {command_name} -e 'lambda(x): x(x)' -o error.html")]
    pub(super) struct Explore {
        /// the page to write, or - for standard output
        #[argh(option, short = 'o', arg_name = "page.html")]
        output: Option<String>,
    }
}

impl Command for Explore {
    fn execute(self) -> Result<(), Failure> {
        let arena = Arenas::default();
        let mut compilation = self.input().open(&arena)?;
        let Some(output) = &self.output else {
            return Err(Failure::Usage("name the page to write, as in `-o page.html`".into()));
        };
        let mut exploration = Exploration {
            header: compilation.header().clone(),
            command: self.command(),
            passes: passes_to_come(&compilation),
            core: None,
            rewrites: vec![],
            error: None,
            blamed: vec![],
        };
        let mut for_types = compilation.clone();
        // A program at fault still gets its page, as far as it went.
        let outcome = run_passes(&arena, &mut compilation, &mut exploration);
        // Inference is clearer without the code that prints nano-ML's answers. That means starting
        // again, which must not run a command of the user's a second time.
        let is_reread = self.with.is_empty() && for_types.run_for_types().is_ok();
        let programs = exploration.passes.iter().filter_map(|pass| pass.program.as_ref());
        let mut programs = is_reread.then(|| for_types.program()).into_iter().chain(programs);
        exploration.core = programs.find_map(|program| match program {
            Program::Core(program) => Some(*program),
            _ => None,
        });
        exploration.error = outcome.as_ref().err().map(Failure::to_string);
        if let Err(Failure::Refused { diagnostics, .. }) = &outcome {
            exploration.blamed = diagnostics.iter().map(|error| error.place).collect();
        }
        files::write(Some(output), &page(&arena, &exploration))?;
        outcome
    }
}

/// Each pass that is to run, with no program yet. A dump comes before them, under its pass's name.
fn passes_to_come<'a>(compilation: &Compilation<'a>) -> Vec<Pass<'a>> {
    let program = compilation.program();
    let dump = (*program != Program::Source).then(|| Pass {
        name: compilation.header().pass.clone(),
        job: "Wrote the dump that this page starts from".into(),
        writes: program.stage(),
        program: Some(program.clone()),
    });
    let to_come = compilation.remaining().iter().map(|step| Pass {
        name: step.name().into(),
        job: step.job().into(),
        writes: step.writes(),
        program: None,
    });
    dump.into_iter().chain(to_come).collect()
}

fn run_passes<'a>(
    arena: &'a Arenas<'a>,
    compilation: &mut Compilation<'a>,
    exploration: &mut Exploration<'a>,
) -> Result<(), Failure> {
    for pass in exploration.passes.iter_mut().filter(|pass| pass.program.is_none()) {
        let before = match compilation.program() {
            Program::Anf(program) => Some(*program),
            _ => None,
        };
        let step = compilation.step()?;
        pass.program = Some(compilation.program().clone());
        if let Some(before) = before.filter(|_| step.is_some_and(|it| it.pass.name == "peephole")) {
            let fired = garter_optimize::peephole_steps(arena, &before).into_iter();
            exploration.rewrites.extend(fired.map(|it| Rewrite {
                pass: pass.name.clone(),
                place: it.place,
                before: it.before,
                steps: it.steps,
            }));
        }
    }
    Ok(())
}

impl Explore {
    /// The command line as a shell would take it. The page is for publishing, so the folders of an
    /// absolute path are left out, as they are in a dump.
    fn command(&self) -> String {
        let mut command = String::from("garterc");
        for mut word in std::env::args().skip(1) {
            for path in self.file.iter().chain(&self.output) {
                if word == *path
                    || word.ends_with(&format!("={path}"))
                    || word == format!("-o{path}")
                {
                    word = word.replace(path, &portable_name(path));
                }
            }
            let is_plain = |c: char| c.is_alphanumeric() || "-_./=,:+@".contains(c);
            if word.is_empty() || !word.chars().all(is_plain) {
                word = format!("'{}'", word.replace('\'', r"'\''"));
            }
            command = command + " " + &word;
        }
        command
    }
}
