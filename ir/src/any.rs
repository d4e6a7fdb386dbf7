//! A program at any stage. [`Program`] and [`Stage`] are closed, so new languages are added here.

use std::{cmp::Ordering, fmt};

use serde::Serialize;

use crate::{Language, Listing, Malformed, Program, Stage, surface, syntax};

/// What a pass takes and gives, and what follows the header of a dump.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum AnyProgram<'a> {
    /// A program with data types, matches and the like, which are yet to be lowered.
    Surface(surface::Program<'a>),
    /// A program in one of the languages that students' passes know.
    #[serde(untagged)]
    Closed(Program<'a>),
}

/// Which language an [`AnyProgram`] is in. They are ordered as the pipeline lowers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyStage {
    /// It lies between Source and Syntax.
    Surface,
    /// One of the languages that students' passes know.
    Closed(Stage),
}

impl<'a> AnyProgram<'a> {
    /// The program, if it is in a closed language.
    pub fn closed(&self) -> Option<&Program<'a>> {
        match self {
            AnyProgram::Surface(_) => None,
            AnyProgram::Closed(program) => Some(program),
        }
    }

    /// The language that it is in.
    pub fn stage(&self) -> AnyStage {
        match self {
            AnyProgram::Surface(_) => AnyStage::Surface,
            AnyProgram::Closed(program) => program.stage().into(),
        }
    }

    /// Its text form.
    pub fn listing(&self) -> Listing {
        match self {
            AnyProgram::Surface(program) => program.listing(),
            AnyProgram::Closed(program) => program.listing(),
        }
    }

    /// Its text form for a reader of the source language, as [`Program::listing_for`] has it.
    #[doc(hidden)]
    pub fn listing_for(&self, language: Language) -> Listing {
        match self {
            AnyProgram::Surface(program) => program.listing(),
            AnyProgram::Closed(program) => program.listing_for(language),
        }
    }

    /// Asks its language's checker whether it is legal.
    pub fn check(&self) -> Result<(), Malformed> {
        match self {
            AnyProgram::Surface(program) => program.check_in(surface::Phase::Written),
            AnyProgram::Closed(program) => program.check(),
        }
    }
}

impl<'a> From<Program<'a>> for AnyProgram<'a> {
    fn from(program: Program<'a>) -> Self {
        AnyProgram::Closed(program)
    }
}

impl<'a> From<syntax::Program<'a>> for AnyProgram<'a> {
    fn from(program: syntax::Program<'a>) -> Self {
        Program::Syntax(program).into()
    }
}

impl<'a> From<surface::Program<'a>> for AnyProgram<'a> {
    fn from(program: surface::Program<'a>) -> Self {
        AnyProgram::Surface(program)
    }
}

impl From<Stage> for AnyStage {
    fn from(stage: Stage) -> Self {
        AnyStage::Closed(stage)
    }
}

impl Ord for AnyStage {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |stage: &AnyStage| match *stage {
            AnyStage::Surface => (Stage::Source, 1),
            AnyStage::Closed(stage) => (stage, 0),
        };
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for AnyStage {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for AnyStage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            AnyStage::Surface => f.write_str("Surface"),
            AnyStage::Closed(stage) => stage.fmt(f),
        }
    }
}
