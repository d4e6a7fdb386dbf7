//! Which rows of the table of passes run for a program, and what each run is called.

use garter_ir::{AnyProgram, AnyStage, Header, Language, Malformed, Map, Stage, surface::Phase};

use crate::passes::PASSES;
use crate::row::{Need, Pass};

/// One run of a pass.
#[derive(Clone)]
pub struct Step {
    name: String,
    phase: Phase,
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

    /// The language that it takes, or the first of two.
    pub fn reads(&self) -> AnyStage {
        self.pass.reads[0]
    }

    /// The language that it gives, or the first of two.
    pub fn writes(&self) -> AnyStage {
        self.pass.writes[0]
    }

    /// Whether only some programs need it. In the others it leaves no trace.
    pub fn is_occasional(&self) -> bool {
        matches!(self.pass.when.need, Need::Sometimes | Need::HelpsSome)
    }

    /// Whether it is `parse`, or one of the passes that take Surface to Syntax.
    #[doc(hidden)]
    pub fn is_front_end(&self) -> bool {
        self.writes() <= Stage::Syntax.into()
    }

    /// Whether `--without` may leave it out.
    pub(crate) fn is_optional(&self) -> bool {
        matches!(self.pass.when.need, Need::Never | Need::HelpsSome)
    }

    /// Whether it takes a program in this language.
    pub(crate) fn may_read(&self, stage: AnyStage) -> bool {
        self.pass.reads.contains(&stage)
    }

    /// Whether a program in this language can be its result. Syntax need never be lifted to Surface.
    pub(crate) fn may_write(&self, stage: AnyStage) -> bool {
        let stays_syntax = stage == Stage::Syntax.into() && self.is_front_end();
        self.pass.writes.contains(&stage) || stays_syntax && self.may_read(stage)
    }

    /// Whether a program is legal as its result. The passes after it rely on Surface's phase.
    pub(crate) fn check(&self, program: &AnyProgram) -> Result<(), Malformed> {
        match program {
            AnyProgram::Surface(program) => program.check_in(self.phase),
            _ => program.check(),
        }
    }
}

/// All the passes that a program with this header goes through, in order.
pub fn schedule(header: &Header) -> Vec<Step> {
    let without = &header.options.without;
    let mut steps = steps_at(header.options.level, header.language);
    steps.retain(|step| {
        let named = without.iter().any(|name| name == step.pass.name || *name == step.name);
        !(named && step.is_optional())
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
    let mut phase = Phase::Written;
    let step = |pass: &'static Pass| {
        phase = pass.phase.unwrap_or(phase);
        let name = match runs.entry(pass.name).and_modify(|run| *run += 1).or_insert(1) {
            1 => pass.name.into(),
            run => format!("{}-{run}", pass.name),
        };
        Step { name, phase, pass }
    };
    chosen.map(step).collect()
}
