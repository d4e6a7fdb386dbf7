//! What a row of the table of passes is, and the macro that reads the table.

use garter_ir::{AnyProgram, AnyStage, Arenas, Diagnostic, Header, Language, Name, surface::Phase};

/// A row of the table.
pub(crate) struct Pass {
    pub name: &'static str,
    pub reads: &'static [AnyStage],
    pub writes: &'static [AnyStage],
    /// The phase that it brings Surface to, if it is the first to.
    pub phase: Option<Phase>,
    pub when: When,
    pub job: &'static str,
    pub run: for<'a> fn(&'a Arenas<'a>, &AnyProgram<'a>, &Header, &[Name]) -> Answer<'a>,
}

/// A pass gives a program, or none if it has nothing to do, or says what is wrong with the user's.
pub(crate) type Answer<'a> = Result<Option<AnyProgram<'a>>, Vec<Diagnostic>>;

/// When a pass runs.
#[derive(Clone, Copy)]
pub(crate) struct When {
    pub lowest_level: u8,
    pub need: Need,
    /// The source languages that have it, if not all do.
    pub only_for: Option<&'static [Language]>,
}

/// Which programs need a pass.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    Always,
    Sometimes,
    Never,
    /// None, and it leaves no trace but in the few that it helps.
    HelpsSome,
}

impl When {
    pub const fn new(lowest_level: u8, need: Need) -> When {
        When { lowest_level, need, only_for: None }
    }

    pub const fn only_for(self, languages: &'static [Language]) -> When {
        When { only_for: Some(languages), ..self }
    }
}

/// Makes `PASSES`. Each call becomes a function between [`AnyProgram`]s.
macro_rules! table {
    (|$arena:ident, $program:ident, $header:ident, $assumed:ident| $(
        $name:literal $($reads:ident)|+ => $($writes:ident)|+ $(($phase:ident))?
        $when:ident $job:literal $call:expr;
    )*) => {
        pub(crate) static PASSES: &[$crate::row::Pass] = &[$($crate::row::Pass {
            name: $name,
            reads: &[$(table!(@stage $reads)),+],
            writes: &[$(table!(@stage $writes)),+],
            phase: table!(@phase $($phase)?),
            when: $when,
            job: $job,
            #[allow(unused_variables, irrefutable_let_patterns)]
            run: |$arena, $program, $header, $assumed| {
                let table!(@holding $program in $($reads)+) = $program else {
                    unreachable!("a pass is given only a language that it reads")
                };
                Ok(table!(@written $call, $($writes)+))
            },
        }),*];
    };
    (@stage Surface) => { garter_ir::AnyStage::Surface };
    (@stage $stage:ident) => { garter_ir::AnyStage::Closed(garter_ir::Stage::$stage) };
    (@phase) => { None };
    (@phase $phase:ident) => { Some(garter_ir::surface::Phase::$phase) };

    // Both a pattern and an expression.
    (@holding $it:ident in Source) => { garter_ir::AnyProgram::Closed(garter_ir::Program::Source) };
    (@holding $it:ident in Surface) => { garter_ir::AnyProgram::Surface($it) };
    (@holding $it:ident in $stage:ident) => {
        garter_ir::AnyProgram::Closed(garter_ir::Program::$stage($it))
    };
    (@holding $it:ident in $($either:ident)+) => { $it };

    (@written $call:expr, $stage:ident) => {
        Option::from($call).map(|it| table!(@holding it in $stage))
    };
    (@written $call:expr, $($either:ident)+) => { Some($call.into()) };
}
pub(crate) use table;
