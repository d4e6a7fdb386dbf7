//! What nano-ML and Typed uScheme need of the driver, because it takes more than one pass.

use garter_infer::Settings;
use garter_ir::typed::Typing;
use garter_ir::{Arenas, Diagnostic, Header, Language, Map, syntax};
use garter_parse::Script;

/// Whether a file in this language is a list of definitions and unit tests.
pub(crate) fn is_script(language: Language) -> bool {
    matches!(language, Language::NanoMl | Language::TypedUscheme)
}

/// The `parse` pass. A script prints each definition's type, so this infers the types in advance
/// and writes them into the program as text. Every later stage then behaves alike.
pub(crate) fn parse<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
) -> Result<syntax::Program<'a>, Vec<Diagnostic>> {
    if !is_script(header.language) {
        return garter_parse::parse(arena, header);
    }
    let script = Script::read(arena, header)?;
    // If it has no types, it is for `label` and `infer` to say why.
    let Ok(mut typing) = type_of(arena, &script.transcript(&[]), header) else {
        return Ok(script.program());
    };
    keep_definitions(&script, &mut typing);
    let schemes: Vec<_> = typing.bindings.iter().map(|binder| binder.type_).collect();
    Ok(script.transcript(&schemes))
}

/// Refuses a program that has types but no meaning here.
pub(crate) fn refuse_mutation(header: &Header) -> Result<(), Vec<Diagnostic>> {
    if header.language != Language::TypedUscheme {
        return Ok(());
    }
    let arena = Arenas::default();
    let Some(place) = read(&arena, header).and_then(|script| script.mutation) else {
        return Ok(());
    };
    let fault =
        Diagnostic::new(place, "`set` and `while` cannot be compiled: nothing is mutable here");
    Err(vec![fault.hint("`garterc check` gives their types; to run the program, use recursion")])
}

/// Labels a program, and finds its types.
pub(crate) fn type_of<'a>(
    arena: &'a Arenas<'a>,
    program: &syntax::Program<'a>,
    header: &Header,
) -> Result<Typing<'a>, Vec<Diagnostic>> {
    let core = garter_parse::label(arena, program, header.language)?;
    garter_infer::check(arena, &core, header, &Settings::default())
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
    is_script(header.language).then(|| Script::read(arena, header).ok())?
}
