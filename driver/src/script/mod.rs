//! nano-ML and Typed uScheme. A file in them is a script: definitions, each of which prints its
//! value and its type, and unit tests. That takes more than one pass, so it is the driver's work.

mod unit_tests;

use garter_infer::Settings;
use garter_ir::typed::Typing;
use garter_ir::{Arenas, Diagnostic, Header, Language, Map, core, syntax};
use garter_parse::Script;

pub(crate) use unit_tests::{UnitTests, for_a_test, tally};
pub use unit_tests::{has_unit_tests, run_unit_tests};

/// The languages whose files are scripts.
pub(crate) const LANGUAGES: &[Language] = &[Language::NanoMl, Language::TypedUscheme];

/// The `parse` pass of a script: the program that prints a line for each definition.
///
/// ```text
/// (val n (+ 1 2))      =>      let n = 1 + 2, _ = write(n), _ = print(" : int") in n
/// ```
///
/// No type is left at run time, so this is a small compilation of its own: it reads the script,
/// infers its types, and writes them into the program as text. Every later stage then prints alike.
pub(crate) fn transcript<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
) -> Result<syntax::Program<'a>, Vec<Diagnostic>> {
    let script = Script::read(arena, header)?;
    // If it has no types, it is for `label` and `infer` to say why.
    let Ok(mut typing) = type_of(arena, &script.transcript(&[]), header, &Settings::default())
    else {
        return Ok(script.program());
    };
    keep_definitions(&script, &mut typing);
    let schemes: Vec<_> = typing.bindings.iter().map(|binder| binder.type_).collect();
    Ok(script.transcript(&schemes))
}

/// The `immutable` pass: refuses `set` and `while`, once they have been given their types.
///
/// No language after Source has such forms, so it is the source that is asked.
pub(crate) fn refuse_mutation(header: &Header) -> Result<(), Vec<Diagnostic>> {
    let arena = Arenas::default();
    let Some(place) = read(&arena, header).and_then(|script| script.mutation) else {
        return Ok(());
    };
    let fault =
        Diagnostic::new(place, "`set` and `while` cannot be compiled: nothing is mutable here");
    Err(vec![fault.hint("`garterc check` gives their types; to run the program, use recursion")])
}

/// Keeps the types of just the script's top-level definitions, in their order.
pub(crate) fn keep_definitions(script: &Script, typing: &mut Typing) {
    // A file that is used twice has two binders at each place.
    let mut at: Map<_, Vec<_>> = Map::default();
    for binder in typing.bindings.drain(..).rev() {
        at.entry(binder.place).or_default().push(binder);
    }
    typing.bindings.extend(script.defined().filter_map(|place| at.get_mut(&place)?.pop()));
}

/// The header's sources as a script, if they are one.
pub(crate) fn read<'a>(arena: &'a Arenas<'a>, header: &Header) -> Option<Script<'a>> {
    LANGUAGES.contains(&header.language).then(|| Script::read(arena, header).ok())?
}

/// Labels a program, and finds its types.
fn type_of<'a>(
    arena: &'a Arenas<'a>,
    program: &syntax::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
) -> Result<Typing<'a>, Vec<Diagnostic>> {
    garter_infer::check(arena, &label(arena, program, header, settings)?, header, settings)
}

fn label<'a>(
    arena: &'a Arenas<'a>,
    program: &syntax::Program<'a>,
    header: &Header,
    settings: &Settings,
) -> Result<core::Program<'a>, Vec<Diagnostic>> {
    let assumed = Vec::from_iter(settings.assumptions.iter().map(|&(name, _)| name));
    garter_parse::label_assuming(arena, program, header.language, &assumed)
}
