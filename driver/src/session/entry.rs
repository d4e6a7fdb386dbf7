//! Reads an entry, and checks it with the earlier names assumed.

use garter_infer::Settings;
use garter_ir::typed::{Binder, Typing};
use garter_ir::{AnyProgram, Arenas, Diagnostic, Header, Language, Map, Name, OrderedSet, Program};
use garter_ir::{Stage, core, surface, syntax};

use super::tree::{binders, body, has_definitions, surface_binders, under, without_body};
use super::{Session, link::Links};
use crate::places::constructor_scheme;
use crate::text::{self, Reading};
use crate::{Compilation, Failure, Request};

/// What a definition that has no `in` is closed with.
const CLOSING: &str = "\nin 0";

/// What a text is read as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Definitions that need no `in`, or else an expression.
    Entry,
    Expression,
    /// A program that sees no earlier name. If it has definitions, its last expression is left out.
    File,
}

pub(super) struct Entry<'a> {
    pub header: Header,
    /// In Garter it is Surface, with its imports. In the other languages it is Syntax.
    pub tree: AnyProgram<'a>,
    /// Whether its outermost names are to stay in scope.
    pub defines: bool,
    /// The earlier values that it may mention.
    pub uses: OrderedSet<Name>,
    pub links: Links,
}

/// An entry whose names are bound, and whose types are right.
pub(super) struct Checked<'t> {
    pub header: Header,
    pub runnable: AnyProgram<'t>,
    pub typing: Typing<'t>,
}

/// An entry as inference gets it.
pub(super) struct Labelled<'t> {
    pub header: Header,
    runnable: AnyProgram<'t>,
    pub core: core::Program<'t>,
    pub settings: Settings<'t>,
}

/// Whether `text` is definitions that lack only their last `in`.
pub(super) fn lacks_only_in(language: Language, text: &str) -> bool {
    text::reading(language, text) == Reading::Unfinished
        && text::reading(language, &format!("{text}{CLOSING}")) == Reading::Whole
}

impl<'a> Session<'a> {
    pub(super) fn read(&mut self, request: &Request, role: Role) -> Result<Entry<'a>, Failure> {
        let (arena, text) = (self.arena, request.text());
        let mut header = request.read_source()?;
        let uses = if role == Role::File { OrderedSet::default() } else { self.mentioned(text) };
        let read = |header: &Header| {
            garter_parse::read(arena, header, &Vec::from_iter(uses.iter().copied()))
        };
        let (tree, defines) = match read(&header) {
            Ok(tree) => {
                as_definitions(arena, &header, role, &tree).map_or((tree, false), |it| (it, true))
            }
            Err(faults) => {
                // It is definitions if all that it lacks is the `in`, and the body that we add.
                let closed = Header::new(self.language, "", &format!("{text}{CLOSING}"));
                let last_line = closed.sources[0].text.lines().count() as u32;
                match read(&closed) {
                    Ok(tree) if role == Role::Entry && body(&tree).start.line == last_line => {
                        (tree, true)
                    }
                    _ => return Err(Failure::refused(&header, explained(&header, faults))),
                }
            }
        };
        header.pass = "parse".into();
        let entry = Entry { header, tree, defines, uses, links: Links::default() };
        if self.language == Language::Garter { self.link(request, role, entry) } else { Ok(entry) }
    }

    /// The earlier values whose names are among the words of a text.
    pub(super) fn mentioned(&self, text: &str) -> OrderedSet<Name> {
        let words = garter_parse::tokens(self.language, text, 0).into_iter();
        words.map(|(_, word)| Name::new(word)).filter(|it| self.earlier.has_value(*it)).collect()
    }

    pub(super) fn check<'t>(
        &self,
        arena: &'t Arenas<'t>,
        entry: &Entry<'t>,
    ) -> Result<Checked<'t>, Failure>
    where
        'a: 't,
    {
        let Labelled { header, runnable, core, settings } = self.label(arena, entry)?;
        match garter_infer::check(arena, &core, &header, &settings) {
            Ok(typing) => Ok(Checked { header, runnable, typing }),
            Err(errors) => Err(Failure::refused(&header, errors)),
        }
    }

    pub(super) fn label<'t>(
        &self,
        arena: &'t Arenas<'t>,
        entry: &Entry<'t>,
    ) -> Result<Labelled<'t>, Failure>
    where
        'a: 't,
    {
        let label = |uses: OrderedSet<Name>, needs: &[usize]| {
            let mut header = entry.header.clone();
            let program = self.earlier.program(arena, entry, needs, &mut header);
            let mut compilation = Compilation::resume(arena, header, program);
            compilation.assume(uses.iter().copied().collect());
            let runnable = compilation.runnable()?.into_owned();
            compilation.run_until(Stage::Core)?;
            let Some(&Program::Core(core)) = compilation.program().closed() else {
                unreachable!("no pass after `label` has run")
            };
            let (header, settings) = (compilation.header().clone(), self.earlier.settings(uses));
            Ok(Labelled { header, runnable, core, settings })
        };
        label(entry.uses.clone(), &entry.links.needs).map_err(|failure| match &failure {
            // A hint can offer only a name that the program has.
            Failure::Refused { diagnostics, .. }
                if diagnostics.iter().any(|fault| fault.message.starts_with("Unbound")) =>
            {
                let uses = entry.uses.iter().copied().chain(self.earlier.values()).collect();
                label(uses, &self.earlier.all_types()).err().unwrap_or(failure)
            }
            _ => failure,
        })
    }
}

impl<'a> Entry<'a> {
    /// The names that stay in scope, and the constructors, with their schemes.
    pub fn defined<'t>(&self, arena: &'t Arenas<'t>, typing: &Typing<'t>) -> Vec<Binder<'t>>
    where
        'a: 't,
    {
        let at = Map::from_iter(typing.bindings.iter().map(|binder| (binder.place, binder.type_)));
        let typed = |syntax::Binder { place, name, .. }| {
            Some(Binder { place, name, type_: *at.get(&place)? })
        };
        let of_binding = |binding: &surface::Binding<'t>| match binding {
            surface::Binding::Types(group) => {
                Vec::from_iter(group.iter().flat_map(|declaration| {
                    declaration.variants.iter().map(|it| Binder {
                        place: it.name.place,
                        name: it.name.name,
                        type_: constructor_scheme(arena, declaration, it),
                    })
                }))
            }
            _ => surface_binders(binding).into_iter().filter_map(typed).collect(),
        };
        match &self.tree {
            _ if !self.defines => vec![],
            AnyProgram::Surface(program) => {
                program.outermost().0.iter().flat_map(of_binding).collect()
            }
            tree => binders(tree).into_iter().filter_map(typed).collect(),
        }
    }

    /// The values that the machine is to keep, and under which names.
    pub fn kept(&self, defined: &[Binder]) -> Vec<(Name, Name)> {
        let names = defined.iter().flat_map(|it| self.names_for(it).map(|new| (it.name, new)));
        names.collect()
    }

    /// The names that a definition is kept under: none for a constructor, and for one from a file,
    /// also the name by which a second import of that file finds it.
    pub fn names_for(&self, defined: &Binder) -> impl Iterator<Item = Name> + use<> {
        let is_value = self.header.language != Language::Garter
            || !defined.name.to_string().starts_with(char::is_uppercase);
        let names = [Some(defined.name), self.links.alias(defined.name, defined.place)];
        names.into_iter().flatten().filter(move |_| is_value)
    }
}

/// The faults of an entry, which may have been meant as more of the one before it.
fn explained(header: &Header, mut faults: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let tokens = garter_parse::tokens(header.language, &header.sources[0].text, 0);
    if let Some((_, word @ ("and" | "|" | "||" | "&&" | "+" | "++" | "*" | ","))) = tokens.first() {
        faults[0].hint = Some(format!(
            "an entry ends as soon as it is whole, so put `{word}` at the end of the line before"
        ));
    }
    faults
}

/// The definitions of a whole program, if they are to stay in scope.
fn as_definitions<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
    role: Role,
    tree: &AnyProgram<'a>,
) -> Option<AnyProgram<'a>> {
    let tokens = garter_parse::tokens(header.language, &header.sources[0].text, 0);
    if role == Role::Expression || !text::is_bare_definition(header.language, &tokens) {
        // A bracket ends Garter's outermost chain.
        let is_bracketed =
            header.language == Language::Garter && matches!(tokens[..], [(_, "("), ..]);
        let defines = role == Role::File && !is_bracketed && has_definitions(tree);
        return defines.then(|| without_body(arena, tree));
    }
    // It starts with Nano's `name = expr`.
    let (name, all) = (syntax::Binder::new(tokens[0].0, Name::new(tokens[0].1)), binders(tree));
    match tree.closed() {
        // The reader leaves out the name of a definition that is the only one.
        Some(Program::Syntax(program)) if !all.contains(&name) => {
            let body = syntax::Expr { kind: syntax::Kind::Int(0), ..program.main };
            Some(under(arena, vec![syntax::Binding::Value(name, program.main)], body))
        }
        // An expression may follow the definitions, and then they are its own.
        _ if role == Role::Entry && all.iter().all(|it| it.place != body(tree)) => None,
        _ => Some(without_body(arena, tree)),
    }
}
