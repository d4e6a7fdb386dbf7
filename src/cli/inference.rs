//! The flags that say how `check` and `explain` are to infer.

use garter_infer::{Algorithm, Settings};
use garter_ir::{Arenas, Header, Language, Name, Notation, Program, core, types::Type};

use super::input::choose;
use crate::{Compilation, Failure};

const ALGORITHMS: [(&str, Algorithm); 3] = [
    ("substitution", Algorithm::Substitution),
    ("constraints", Algorithm::Constraints),
    ("macro", Algorithm::Macro),
];

/// The values of `--algorithm`, `--monomorphic` and `--assume`.
pub(super) struct Inference<'f> {
    pub algorithm: Option<&'f str>,
    pub monomorphic: bool,
    pub assume: &'f [String],
}

impl Inference<'_> {
    /// Takes `compilation` as far as Core, with the assumed names in scope.
    pub fn prepare<'a>(
        &self,
        arena: &'a Arenas<'a>,
        compilation: &mut Compilation<'a>,
    ) -> Result<(core::Program<'a>, Settings<'a>), Failure> {
        let algorithm =
            choose("--algorithm", self.algorithm.unwrap_or("substitution"), &ALGORITHMS)?;
        let read = |text: &String| assumption(arena, compilation.header(), text);
        let assumptions: Vec<_> = self.assume.iter().map(read).collect::<Result<_, _>>()?;
        let names: Vec<Name> = assumptions.iter().map(|&(name, _)| name).collect();

        if names.is_empty() {
            compilation.run_for_types()?;
        }
        let header = compilation.header();
        let refused = |faults| Failure::refused(header, faults);
        let label =
            |program| garter_parse::label_assuming(arena, &program, header.language, &names);
        let program = match compilation.program() {
            Program::Source => garter_parse::parse_assuming(arena, header, &names)
                .and_then(label)
                .map_err(refused)?,
            Program::Syntax(program) => label(*program).map_err(refused)?,
            Program::Core(program) => *program,
            _ => {
                let message = "this dump is past inference: give the source, or a dump from before";
                return Err(Failure::Usage(message.into()));
            }
        };
        let monomorphic = self.monomorphic;
        Ok((program, Settings { algorithm, monomorphic, assumptions, rehearsal: false }))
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
