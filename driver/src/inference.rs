//! Inference under other settings than the compiler's.

use garter_infer::{Algorithm, Settings};
use garter_ir::{Arenas, Header, Language, Name, Notation, Program, core, types::Type};

use crate::{Compilation, Failure};

/// How to infer: the values of `--algorithm`, `--monomorphic` and `--assume`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Inference {
    /// By default it is substitution.
    pub algorithm: Option<Algorithm>,
    /// No `let` or `def` is generalized.
    pub monomorphic: bool,
    /// The names that are in scope at the start, each as `NAME : SCHEME`.
    pub assume: Vec<String>,
}

impl Inference {
    /// Takes `compilation` as far as Core, with the assumed names in scope.
    #[doc(hidden)]
    pub fn prepare<'a>(
        &self,
        arena: &'a Arenas<'a>,
        compilation: &mut Compilation<'a>,
    ) -> Result<(core::Program<'a>, Settings<'a>), Failure> {
        let settings = self.settings(arena, compilation)?;
        compilation.run_for_types()?;
        let Some(&Program::Core(program)) = compilation.program().closed() else {
            let message = "this dump is past inference: give the source, or a dump from before";
            return Err(Failure::Usage(message.into()));
        };
        Ok((program, settings))
    }

    /// Reads the assumptions, and puts their names in scope in `compilation`.
    pub(crate) fn settings<'a>(
        &self,
        arena: &'a Arenas<'a>,
        compilation: &mut Compilation<'a>,
    ) -> Result<Settings<'a>, Failure> {
        let read = |text: &String| assumption(arena, compilation.header(), text);
        let assumptions: Vec<_> = self.assume.iter().map(read).collect::<Result<_, _>>()?;
        if !assumptions.is_empty() {
            compilation.assume(assumptions.iter().map(|&(name, _)| name).collect());
        }
        let (algorithm, monomorphic) = (self.algorithm.unwrap_or_default(), self.monomorphic);
        Ok(Settings { algorithm, monomorphic, assumptions, rehearsal: false })
    }
}

/// Reads `NAME : SCHEME`.
fn assumption<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
    text: &str,
) -> Result<(Name, Type<'a>), Failure> {
    let usage = |why: &str| Failure::Usage(format!("--assume '{text}': {why}"));
    let (name, scheme) = (text.split_once("::").or_else(|| text.split_once(':')))
        .filter(|(name, _)| name.split_whitespace().count() == 1)
        .ok_or_else(|| usage("write a name, a colon and a type, as in 'x : Int'"))?;
    if scheme.contains(':') {
        return Err(usage("give each name an --assume of its own"));
    }
    let read = |notation| garter_parse::read_type(arena, notation, scheme);
    let scheme = read(header.language.notation()).or_else(|fault| match header.language {
        Language::NanoMl => read(Notation::Slides).or(Err(fault)),
        _ => Err(fault),
    });
    Ok((Name::new(name.trim()), scheme.map_err(|fault| usage(&fault.message))?))
}
