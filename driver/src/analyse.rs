//! The first question: what is wrong with a program, and what is at each place in it.

use garter_infer::Settings;
use garter_ir::typed::Typing;
use garter_ir::{AnyProgram, Arenas, Header, Language, Place, Program, Set, Source};
use garter_ir::{Stage, surface};

use crate::{Compilation, Failure, Inference, Repair, Request, Sort, Symbol, places, script, text};

/// How much [`analyse`] is to find out. Each level has those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Detail {
    /// The type of the program.
    Type,
    /// The type of each definition.
    Bindings,
    /// What is at each place of a source. It goes on past a fault, so the summary has them all.
    Places,
}

/// What [`analyse`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The types as `garterc check` prints them, or else the diagnostics.
    pub summary: Result<String, Failure>,
    /// The changes that would mend those diagnostics.
    pub repairs: Vec<Repair>,
    /// The sources that the places below are in.
    pub sources: Vec<Source>,
    /// The type of each expression and binder that the user wrote.
    pub types: Vec<(Place, String)>,
    /// Each use of a name that was instantiated, and the scheme that it came from.
    #[doc(hidden)]
    pub schemes: Vec<(Place, String)>,
    /// The names that the sources bind, in the order in which they come into scope.
    #[doc(hidden)]
    pub symbols: Vec<Symbol>,
    /// For each source, the place in the first one that takes it in.
    #[doc(hidden)]
    pub taken_in_at: Vec<Place>,
    pub(crate) language: Language,
}

/// The analysis of a text that could not even be read.
impl From<Failure> for Analysis {
    fn from(failure: Failure) -> Self {
        let (repairs, sources, types, schemes, symbols, taken_in_at, language) = Default::default();
        Analysis {
            summary: Err(failure),
            repairs,
            sources,
            types,
            schemes,
            symbols,
            taken_in_at,
            language,
        }
    }
}

/// Checks a program, and compiles it no further.
pub fn analyse(request: &Request, inference: &Inference, detail: Detail) -> Analysis {
    let mut analysis = Analysis::from(Failure::Status(0));
    let summary = crate::answer(|| {
        let arena = &Arenas::default();
        if detail >= Detail::Places && request.is_plain_source() {
            let (header, typing) = places::survey(arena, request, inference, &mut analysis)?;
            let parameters = analysis.symbols.iter().filter(|it| it.sort == Sort::Parameter);
            return Ok(summary(arena, &header, typing, detail, || {
                parameters.map(|it| it.place).collect()
            }));
        }
        let mut compilation = request.open(arena)?;
        let typing = match inferred_elsewhere(arena, &mut compilation, request, inference)? {
            Some(typing) => Ok(typing),
            None => {
                let (program, settings) = inference.prepare(arena, &mut compilation)?;
                let header = compilation.header();
                let check = |settings| garter_infer::check(arena, &program, header, settings);
                let usual = Settings { algorithm: Default::default(), ..settings.clone() };
                check(&settings).and_then(|typing| {
                    // The macro algorithm makes no schemes, so those come from substitution.
                    match detail >= Detail::Bindings && usual.algorithm != settings.algorithm {
                        true => Ok(Typing { bindings: check(&usual)?.bindings, ..typing }),
                        false => Ok(typing),
                    }
                })
            }
        };
        let header = compilation.header();
        let typing = typing.map_err(|errors| Failure::refused(header, errors))?;
        Ok(summary(arena, header, typing, detail, || names_in_cases(arena, header)))
    });
    Analysis { summary, ..analysis }
}

/// The types as `garterc check` prints them.
fn summary<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
    mut typing: Typing<'a>,
    detail: Detail,
    in_cases: impl FnOnce() -> Set<Place>,
) -> String {
    let bindings = detail >= Detail::Bindings;
    if bindings && let Some(script) = script::read(arena, header) {
        script::keep_definitions(&script, &mut typing);
    }
    if bindings {
        let in_cases = in_cases();
        typing.bindings.retain(|binder| !in_cases.contains(&binder.place));
    }
    let text = typing.text(arena, header.language.notation(), bindings);
    if detail >= Detail::Places { text::unnumbered(header.language, &text) } else { text }
}

/// The types, if they come from a dump or from a replacement of `infer`.
fn inferred_elsewhere<'a>(
    arena: &'a Arenas<'a>,
    compilation: &mut Compilation<'a>,
    request: &Request,
    inference: &Inference,
) -> Result<Option<Typing<'a>>, Failure> {
    let as_usual = *inference == Inference::default();
    if request.replaces("infer") {
        if !as_usual {
            let message =
                "a replacement of `infer` takes no --algorithm, --monomorphic or --assume";
            return Err(Failure::Usage(message.into()));
        }
        compilation.run_for_types()?;
        compilation.run_until(Stage::Typed)?;
    }
    match compilation.program().closed() {
        Some(Program::Typed(program)) if as_usual => (program.typing(arena).map(Some))
            .map_err(|fault| Failure::malformed("infer", compilation.header(), &fault)),
        _ => Ok(None),
    }
}

/// The places of the names that cases bind. They have become `let`s, but are like parameters.
fn names_in_cases<'a>(arena: &'a Arenas<'a>, header: &Header) -> Set<Place> {
    let (mut places, mut compilation) = (Set::default(), Compilation::new(arena, header.clone()));
    if header.language == Language::Garter
        && compilation.run_through("import").is_ok()
        && let AnyProgram::Surface(program) = compilation.program()
    {
        program.main.walk(|expr| {
            if let surface::Kind::Match(_, cases) = expr.kind {
                places.extend(
                    cases.iter().flat_map(|case| case.pattern.binders()).map(|it| it.place),
                );
            }
        });
    }
    places
}
