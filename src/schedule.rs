//! Which rows of the table of passes run for a program, and what each run is called.

use garter_ir::{Arenas, Diagnostic, Header, Language, Map, Program, Stage};

use crate::passes::PASSES;

/// A row of the table.
pub(crate) struct Pass {
    pub name: &'static str,
    pub reads: Stage,
    pub writes: Stage,
    pub when: When,
    pub job: &'static str,
    pub run: for<'a> fn(&'a Arenas<'a>, &Program<'a>, &Header) -> Answer<'a>,
}

/// A pass gives a program, or says what is wrong with the user's.
pub(crate) type Answer<'a> = Result<Program<'a>, Vec<Diagnostic>>;

/// When a pass runs.
#[derive(Clone, Copy)]
pub(crate) struct When {
    pub lowest_level: u8,
    /// Whether `--without` may leave it out.
    pub optional: bool,
    /// The source languages that need it, if not all do.
    pub only_for: Option<&'static [Language]>,
}

impl When {
    pub const REQUIRED: When = When { lowest_level: 0, optional: false, only_for: None };

    pub const fn optional(lowest_level: u8) -> When {
        When { lowest_level, optional: true, only_for: None }
    }
}

/// Makes `PASSES`. Each call becomes a function between [`Program`]s.
macro_rules! table {
    (|$arena:ident, $program:ident, $header:ident|
     $($name:literal $reads:ident => $writes:ident $when:ident $job:literal $call:expr;)*) => {
        pub(crate) static PASSES: &[$crate::schedule::Pass] = &[$($crate::schedule::Pass {
            name: $name,
            reads: garter_ir::Stage::$reads,
            writes: garter_ir::Stage::$writes,
            when: $when,
            job: $job,
            #[allow(unused_variables)]
            run: |$arena, $program, $header| {
                let $crate::schedule::table!(@holding $reads $program) = $program else {
                    unreachable!("each pass reads what the one before it writes")
                };
                Ok(garter_ir::Program::$writes($call))
            },
        }),*];
    };
    (@holding Source $program:ident) => { garter_ir::Program::Source };
    (@holding $stage:ident $program:ident) => { garter_ir::Program::$stage($program) };
}
pub(crate) use table;

/// One run of a pass.
#[derive(Clone)]
pub struct Step {
    name: String,
    pub(crate) pass: &'static Pass,
}

impl Step {
    /// The name of the pass, which is `NAME-2` for its second run, and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it does, in a line.
    pub fn job(&self) -> &'static str {
        self.pass.job
    }

    /// The language that it takes.
    pub fn reads(&self) -> Stage {
        self.pass.reads
    }

    /// The language that it gives.
    pub fn writes(&self) -> Stage {
        self.pass.writes
    }
}

/// All the passes that a program with this header goes through, in order.
pub fn schedule(header: &Header) -> Vec<Step> {
    let without = &header.options.without;
    let mut steps = steps_at(header.options.level, header.language);
    steps.retain(|step| {
        let named = without.iter().any(|name| name == step.pass.name || *name == step.name);
        !(named && step.pass.when.optional)
    });
    steps
}

/// The steps before any is left out, so that leaving one out renames no other.
pub(crate) fn steps_at(level: u8, language: Language) -> Vec<Step> {
    let chosen = PASSES.iter().filter(|pass| {
        pass.when.lowest_level <= level
            && pass.when.only_for.is_none_or(|languages| languages.contains(&language))
    });
    let mut runs: Map<&str, u32> = Map::default();
    chosen
        .map(|pass| match runs.entry(pass.name).and_modify(|run| *run += 1).or_insert(1) {
            1 => Step { name: pass.name.into(), pass },
            run => Step { name: format!("{}-{run}", pass.name), pass },
        })
        .collect()
}
