//! Reads the symbols off the tree as it was written, before any pass has added names of its own.

use garter_ir::surface::{self, Declaration, Form, Pattern, Signature, Variant};
use garter_ir::types::{Namer, Type};
use garter_ir::{AnyProgram, Arenas, Header, Language, Notation, Place, Program, Set, syntax};
use garter_parse::Claim;

use super::symbols::{Index, Sort};
use super::{draft::END, scopes::Walk};
use crate::{script, text};

/// Reads a program that has its imports, and is otherwise as it was parsed.
pub(super) fn index<'a>(arena: &'a Arenas<'a>, header: &Header, program: &AnyProgram<'a>) -> Index {
    let sources = header.sources.iter().zip(0..);
    let tokens = sources.map(|(it, index)| garter_parse::tokens(header.language, &it.text, index));
    let (mut walk, everywhere) = (Walk::new(tokens.collect()), Place { end: END, ..Place::START });
    match (program, program.closed()) {
        (AnyProgram::Surface(program), _) => walk.surface(arena, &program.main, everywhere),
        (_, Some(Program::Syntax(program))) => {
            let tests = script::read(arena, header).map_or(vec![], |script| script.tests);
            walk.syntax(&program.main, everywhere);
            tests.iter().flat_map(|it| claimed(&it.claim)).for_each(|it| walk.syntax_part(&it));
        }
        _ => unreachable!("`parse` writes Surface or Syntax"),
    }
    walk.index
}

impl Walk<'_> {
    /// Walks an expression. The names that it binds are in scope up to the end of `reach`, and are
    /// left in scope here too.
    fn surface<'a>(&mut self, arena: &'a Arenas<'a>, expr: &surface::Expr<'a>, reach: Place) {
        use surface::Kind;
        self.index.written.insert(expr.place);
        match expr.kind {
            Kind::Var(name) | Kind::Constructor(name) => self.mention(name, false, expr.place),
            Kind::Lambda(parameters, body) => {
                self.function(parameters, body.place, |it| it.surface_part(arena, body))
            }
            Kind::Let(bindings, body) => {
                self.bindings(arena, bindings, reach);
                self.surface(arena, body, reach);
            }
            Kind::Match(value, cases) => {
                self.surface_part(arena, value);
                for case in cases {
                    self.index.patterns.push((case.pattern.place, value.place));
                    self.index.guards.extend(case.guard.map(|guard| guard.place));
                    self.scoped(|this| {
                        let scope = Place { start: case.pattern.place.end, ..case.body.place };
                        this.pattern(&case.pattern, Sort::Parameter, scope);
                        case.guard
                            .iter()
                            .chain([&case.body])
                            .for_each(|it| this.surface_part(arena, it));
                    });
                }
            }
            _ => expr.children().into_iter().for_each(|child| self.surface_part(arena, child)),
        }
    }

    /// Walks an expression whose names are its own.
    fn surface_part<'a>(&mut self, arena: &'a Arenas<'a>, expr: &surface::Expr<'a>) {
        self.scoped(|this| this.surface(arena, expr, expr.place));
    }

    fn bindings<'a>(
        &mut self,
        arena: &'a Arenas<'a>,
        bindings: &[surface::Binding<'a>],
        reach: Place,
    ) {
        use surface::{Binding, Kind};
        // The scope that starts after a place. An imported name's starts after the last of our own.
        let mut own = Place::START;
        let mut after = |place: Place| {
            if place.source == reach.source {
                own = Place { start: place.end, ..place };
            }
            own.to(reach)
        };
        for binding in bindings {
            match *binding {
                Binding::Value(binder, value) => {
                    let is_function = matches!(value.kind, Kind::Lambda(..));
                    let walk = |it: &mut Self| it.surface_part(arena, &value);
                    self.value(binder, is_function, value.place, after(value.place), walk);
                }
                Binding::Group(group) => {
                    let members = group.iter().map(|it| (it.name, it.parameters, it.body.place));
                    self.group(members.collect(), after(group[0].name.place), |this, index| {
                        if let Signature::Checked(at, _) | Signature::Trusted(at, _) =
                            group[index].signature
                        {
                            this.types_within(at);
                        }
                        this.surface_part(arena, &group[index].body);
                    });
                    after(group[group.len() - 1].body.place);
                }
                Binding::Pattern(pattern, value) => {
                    self.surface_part(arena, &value);
                    self.pattern(&pattern, Sort::Value, after(value.place));
                }
                Binding::Types(group) => self.types(arena, group, after(group[0].name.place)),
                _ => {}
            }
        }
    }

    /// The same for the languages that are read as Syntax.
    fn syntax(&mut self, expr: &syntax::Expr, reach: Place) {
        use syntax::{Binding, Kind};
        self.index.written.insert(expr.place);
        match expr.kind {
            Kind::Var(name) => self.mention(name, false, expr.place),
            Kind::Lambda(parameters, body) => {
                self.function(parameters, body.place, |it| it.syntax_part(body))
            }
            Kind::Let(bindings, body) => {
                let after = |place: Place| match place.source == reach.source {
                    true => Place { start: place.end, ..reach },
                    false => reach,
                };
                for binding in bindings {
                    match *binding {
                        Binding::Value(binder, value) => {
                            let is_function = matches!(value.kind, Kind::Lambda(..));
                            let walk = |it: &mut Self| it.syntax_part(&value);
                            self.value(binder, is_function, value.place, after(value.place), walk);
                        }
                        // The basis.
                        Binding::Group([first, ..]) if first.name.place.is_empty() => {}
                        Binding::Group(group) => {
                            let members =
                                group.iter().map(|it| (it.name, it.parameters, it.body.place));
                            let scope = after(group[0].name.place);
                            self.group(members.collect(), scope, |it, index| {
                                it.syntax_part(&group[index].body)
                            });
                        }
                    }
                }
                self.syntax(body, reach);
            }
            _ => expr.children().into_iter().for_each(|child| self.syntax_part(child)),
        }
    }

    fn syntax_part(&mut self, expr: &syntax::Expr) {
        self.scoped(|this| this.syntax(expr, expr.place));
    }

    /// On the right of a `|`, a name is a use of the one on the left.
    fn pattern(&mut self, pattern: &Pattern, sort: Sort, scope: Place) {
        let mut bound = Set::default();
        pattern.walk(|part| match (part.form, part.binder()) {
            (Form::Constructor(name, _), _) => {
                let first =
                    text::within(&self.tokens[part.place.source as usize], part.place).first();
                first.copied().into_iter().for_each(|(place, _)| self.mention(name, false, place));
            }
            (_, Some(it)) if bound.insert(it.name) => _ = self.bind(it, sort, it.place, scope),
            (_, Some(it)) => self.mention(it.name, false, it.place),
            _ => {}
        });
    }

    fn types<'a>(&mut self, arena: &'a Arenas<'a>, group: &'a [Declaration<'a>], scope: Place) {
        let end = |it: &Variant| it.fields.last().map_or(it.name.place, |field| field.0);
        let mut types = vec![];
        for it in group {
            let whole =
                it.variants.last().map_or(it.name.place, |last| it.name.place.to(end(last)));
            types.push(self.bind(it.name, Sort::Type, whole, scope));
        }
        for (declaration, symbol) in group.iter().zip(types) {
            self.inside(symbol, |this| {
                for it in declaration.variants {
                    it.fields.iter().for_each(|field| this.types_within(field.0));
                    let whole = it.name.place.to(end(it));
                    if let Some(added) = this.bind(it.name, Sort::Constructor, whole, scope) {
                        let scheme = constructor_scheme(arena, declaration, it).as_written(arena);
                        let scheme = Namer::new(arena, Notation::Garter, &[]).show(scheme);
                        this.index.symbols[added].scheme =
                            Some(text::unnumbered(Language::Garter, &scheme));
                    }
                }
            });
        }
    }
}

/// The scheme of a constructor, as a program sees it.
pub(crate) fn constructor_scheme<'a>(
    arena: &'a Arenas<'a>,
    declaration: &Declaration<'a>,
    variant: &Variant<'a>,
) -> Type<'a> {
    let parameters = Vec::from_iter(declaration.parameters.iter().map(|it| it.name));
    let made =
        Type::Ctor(declaration.name.name, arena.list(parameters.iter().copied().map(Type::Var)));
    let fields = Vec::from_iter(variant.fields.iter().map(|field| field.1));
    let type_ = if fields.is_empty() { made } else { Type::function(arena, &fields, made) };
    Type::forall(arena, &parameters, type_)
}

/// The expressions in a unit test.
fn claimed<'a>(claim: &Claim<'a>) -> Vec<syntax::Expr<'a>> {
    match *claim {
        Claim::Equal(actual, expected) => vec![actual, expected],
        Claim::Error(it) | Claim::Type(it, _) | Claim::PrincipalType(it, _) => vec![it],
        Claim::TypeError(it) => vec![it],
        Claim::Holds | Claim::Fails(_) => vec![],
    }
}
