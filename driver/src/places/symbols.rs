//! The names that the user bound, with their scopes and their uses.
//!
//! They are read off the tree as it was written, before any pass has added names of its own.

use garter_ir::surface::{self, Binder, Declaration, Form, Pattern, Signature, Variant};
use garter_ir::types::{Namer, Type};
use garter_ir::{AnyProgram, Arenas, Header, Map, Name, Notation, Place, Program, Set, syntax};
use garter_parse::Claim;

use super::draft::END;
use crate::script;
use crate::text::{self, Token};

/// A name that a source binds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Symbol {
    /// As the user spelt it.
    pub name: String,
    /// What binds it.
    pub sort: Sort,
    /// Where it is bound.
    pub place: Place,
    /// From there to the end of its definition.
    pub whole: Place,
    /// Where it may be named. For an outermost name of another file, that is in the first source.
    pub(crate) scope: Place,
    /// The index of the definition that it lies in.
    pub parent: Option<usize>,
    /// Where it is named.
    pub uses: Vec<Place>,
    /// Its scheme, unless it is a type, or a fault hides that.
    pub scheme: Option<String>,
}

/// What binds a [`Symbol`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// A definition of a function.
    Function,
    /// Any other definition.
    Value,
    /// A function's heading, or a case.
    Parameter,
    /// A `type`.
    Type,
    /// A `type`, as one of its variants.
    Constructor,
}

/// What the user wrote.
#[derive(Default)]
pub(super) struct Index {
    symbols: Vec<Symbol>,
    /// The places of the expressions and the binders.
    written: Set<Place>,
    /// The places of the guards, which `decide` also gives to the code that tests them.
    guards: Set<Place>,
    /// The place of each pattern of a case, and of the value that it is matched with.
    patterns: Vec<(Place, Place)>,
}

impl Index {
    /// Reads a program that has its imports, and is otherwise as it was parsed.
    pub fn of<'a>(arena: &'a Arenas<'a>, header: &Header, program: &AnyProgram<'a>) -> Index {
        let sources = header.sources.iter().zip(0..);
        let tokens =
            sources.map(|(it, index)| garter_parse::tokens(header.language, &it.text, index));
        let mut walk = Walk { tokens: tokens.collect(), ..Walk::default() };
        let everywhere = Place { end: END, ..Place::START };
        match (program, program.closed()) {
            (AnyProgram::Surface(program), _) => walk.surface(arena, &program.main, everywhere),
            (_, Some(Program::Syntax(program))) => {
                let tests = script::read(arena, header).map_or(vec![], |script| script.tests);
                walk.syntax(&program.main, everywhere);
                tests.iter().flat_map(|it| claimed(&it.claim)).for_each(|it| walk.inner(&it));
            }
            _ => unreachable!("`parse` writes Surface or Syntax"),
        }
        walk.index
    }

    /// The same with each place moved, and each scope then widened.
    pub fn moved(self, to: impl Fn(Place) -> Place, widened: impl Fn(Place) -> Place) -> Index {
        let all = |set: Set<Place>| set.into_iter().map(&to).filter(|it| !it.is_empty()).collect();
        let symbol = |it: Symbol| Symbol {
            place: to(it.place),
            whole: to(it.whole),
            scope: widened(to(it.scope)),
            uses: it.uses.into_iter().map(&to).collect(),
            ..it
        };
        Index {
            symbols: self.symbols.into_iter().map(symbol).collect(),
            written: all(self.written),
            guards: all(self.guards),
            patterns: self.patterns.into_iter().map(|(it, value)| (to(it), to(value))).collect(),
        }
    }

    pub fn is_written(&self, place: Place) -> bool {
        self.written.contains(&place)
    }

    /// Gives guards and patterns their types, which the lowered program does not tell.
    pub fn correct(&self, types: &mut Vec<(Place, String)>) {
        let guards = types.iter_mut().filter(|(place, _)| self.guards.contains(place));
        guards.for_each(|(_, type_)| *type_ = "Bool".into());
        let at = Map::from_iter(types.iter().map(|(place, type_)| (*place, type_)));
        let patterns =
            self.patterns.iter().filter(|it| !it.0.is_empty() && !at.contains_key(&it.0));
        let typed =
            patterns.filter_map(|(place, value)| Some((*place, at.get(value)?.to_string())));
        types.extend(Vec::from_iter(typed));
    }

    pub fn with_types(mut self, types: &[(Place, String)]) -> Vec<Symbol> {
        let at = Map::from_iter(types.iter().map(|(place, type_)| (*place, type_)));
        for symbol in self.symbols.iter_mut().filter(|symbol| symbol.scheme.is_none()) {
            symbol.scheme = at.get(&symbol.place).map(|type_| type_.to_string());
        }
        self.symbols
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

fn claimed<'a>(claim: &Claim<'a>) -> Vec<syntax::Expr<'a>> {
    match *claim {
        Claim::Equal(actual, expected) => vec![actual, expected],
        Claim::Error(it) | Claim::Type(it, _) | Claim::PrincipalType(it, _) => vec![it],
        Claim::TypeError(it) => vec![it],
        Claim::Holds | Claim::Fails(_) => vec![],
    }
}

#[derive(Default)]
struct Walk<'t> {
    index: Index,
    /// Those of each source.
    tokens: Vec<Vec<Token<'t>>>,
    /// The symbol that each name means, and whether it names a type.
    meanings: Map<(Name, bool), usize>,
    /// The names in scope, each with what it meant before.
    hidden: Vec<((Name, bool), Option<usize>)>,
    parent: Option<usize>,
}

impl Walk<'_> {
    /// Walks an expression. The names that it binds are in scope up to the end of `reach`, and are
    /// left in scope here too.
    fn surface<'a>(&mut self, arena: &'a Arenas<'a>, expr: &surface::Expr<'a>, reach: Place) {
        use surface::{Binding, Kind};
        let inner = |this: &mut Self, it: &surface::Expr<'a>| {
            this.scoped(|this| this.surface(arena, it, it.place));
        };
        self.index.written.insert(expr.place);
        match expr.kind {
            Kind::Var(name) | Kind::Constructor(name) => self.mention(name, false, expr.place),
            Kind::Lambda(parameters, body) => {
                self.function(parameters, body.place, |it| inner(it, body))
            }
            Kind::Let(bindings, body) => {
                // An imported name is in scope from the end of the last definition of our own.
                let mut own = Place::START;
                for binding in bindings {
                    let mut after = |place: Place| {
                        if place.source == reach.source {
                            own = Place { start: place.end, ..place };
                        }
                        own.to(reach)
                    };
                    match *binding {
                        Binding::Value(binder, value) => {
                            let sort = sort_of(matches!(value.kind, Kind::Lambda(..)));
                            self.value(binder, sort, value.place, after(value.place), |it| {
                                inner(it, &value)
                            });
                        }
                        Binding::Group(group) => {
                            let scope = after(group[0].name.place);
                            let member = |it: &surface::Function<'a>| {
                                (it.name, it.parameters, it.body.place)
                            };
                            self.group(group.iter().map(member).collect(), scope, |this, index| {
                                if let Signature::Checked(at, _) | Signature::Trusted(at, _) =
                                    group[index].signature
                                {
                                    this.types_within(at);
                                }
                                inner(this, &group[index].body);
                            });
                            after(group[group.len() - 1].body.place);
                        }
                        Binding::Pattern(pattern, value) => {
                            inner(self, &value);
                            self.pattern(&pattern, Sort::Value, after(value.place));
                        }
                        Binding::Types(group) => {
                            self.types(arena, group, after(group[0].name.place))
                        }
                        _ => {}
                    }
                }
                self.surface(arena, body, reach);
            }
            Kind::Match(value, cases) => {
                inner(self, value);
                for case in cases {
                    self.index.patterns.push((case.pattern.place, value.place));
                    self.index.guards.extend(case.guard.map(|guard| guard.place));
                    self.scoped(|this| {
                        let scope = Place { start: case.pattern.place.end, ..case.body.place };
                        this.pattern(&case.pattern, Sort::Parameter, scope);
                        case.guard.iter().chain([&case.body]).for_each(|it| inner(this, it));
                    });
                }
            }
            _ => expr.children().into_iter().for_each(|child| inner(self, child)),
        }
    }

    /// The same for the languages that are read as Syntax.
    fn syntax(&mut self, expr: &syntax::Expr, reach: Place) {
        use syntax::{Binding, Kind};
        self.index.written.insert(expr.place);
        match expr.kind {
            Kind::Var(name) => self.mention(name, false, expr.place),
            Kind::Lambda(parameters, body) => {
                self.function(parameters, body.place, |it| it.inner(body))
            }
            Kind::Let(bindings, body) => {
                let after = |place: Place| match place.source == reach.source {
                    true => Place { start: place.end, ..reach },
                    false => reach,
                };
                for binding in bindings {
                    match *binding {
                        Binding::Value(binder, value) => {
                            let sort = sort_of(matches!(value.kind, Kind::Lambda(..)));
                            self.value(binder, sort, value.place, after(value.place), |it| {
                                it.inner(&value)
                            });
                        }
                        // The basis.
                        Binding::Group([first, ..]) if first.name.place.is_empty() => {}
                        Binding::Group(group) => {
                            let members =
                                group.iter().map(|it| (it.name, it.parameters, it.body.place));
                            let scope = after(group[0].name.place);
                            self.group(members.collect(), scope, |it, index| {
                                it.inner(&group[index].body)
                            });
                        }
                    }
                }
                self.syntax(body, reach);
            }
            _ => expr.children().into_iter().for_each(|child| self.inner(child)),
        }
    }

    fn inner(&mut self, expr: &syntax::Expr) {
        self.scoped(|this| this.syntax(expr, expr.place));
    }

    fn value(
        &mut self,
        name: Binder,
        sort: Sort,
        value: Place,
        scope: Place,
        walk: impl FnOnce(&mut Self),
    ) {
        let symbol = self.add(name, sort, name.place.to(value), scope);
        self.inside(symbol, walk);
        self.enter(name.name, symbol);
    }

    /// Each member has its name, its parameters and the place of its body, which `walk` walks.
    fn group(
        &mut self,
        members: Vec<(Binder, &[Binder], Place)>,
        scope: Place,
        walk: impl Fn(&mut Self, usize),
    ) {
        let bind = |&(name, _, body): &(Binder, _, _)| {
            self.bind(name, Sort::Function, name.place.to(body), scope)
        };
        let symbols = Vec::from_iter(members.iter().map(bind));
        for (index, (_, parameters, body)) in members.into_iter().enumerate() {
            self.inside(symbols[index], |this| {
                this.function(parameters, body, |it| walk(it, index))
            });
        }
    }

    fn function(&mut self, parameters: &[Binder], body: Place, walk: impl FnOnce(&mut Self)) {
        self.scoped(|this| {
            for &it in parameters {
                this.bind(it, Sort::Parameter, it.place, Place { start: it.place.end, ..body });
            }
            walk(this);
        });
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
                    let added =
                        this.bind(it.name, Sort::Constructor, it.name.place.to(end(it)), scope);
                    let scheme = constructor_scheme(arena, declaration, it);
                    let scheme =
                        Namer::new(arena, Notation::Garter, &[]).show(scheme.as_written(arena));
                    let scheme = text::unnumbered(garter_ir::Language::Garter, &scheme);
                    added
                        .into_iter()
                        .for_each(|it| this.index.symbols[it].scheme = Some(scheme.clone()));
                }
            });
        }
    }

    /// A written type has one place, so the names in it are found among its tokens.
    fn types_within(&mut self, place: Place) {
        for (place, word) in text::within(&self.tokens[place.source as usize], place).to_vec() {
            self.mention(Name::new(word), true, place);
        }
    }

    fn mention(&mut self, name: Name, is_type: bool, place: Place) {
        if let Some(&symbol) = self.meanings.get(&(name, is_type))
            && self.spelling(name, place).is_some()
            && self.index.symbols[symbol].place != place
        {
            self.index.symbols[symbol].uses.push(place);
        }
    }

    fn bind(&mut self, binder: Binder, sort: Sort, whole: Place, scope: Place) -> Option<usize> {
        let symbol = self.add(binder, sort, whole, scope);
        self.enter(binder.name, symbol);
        symbol
    }

    /// Adds a symbol, unless the binder is a reader's own, as `it` is, or binds nothing.
    fn add(&mut self, binder: Binder, sort: Sort, whole: Place, scope: Place) -> Option<usize> {
        let (place, parent) = (binder.place, self.parent);
        let name = self.spelling(binder.name, place)?;
        self.index.written.insert(place);
        let symbol = Symbol { name, sort, place, whole, scope, parent, uses: vec![], scheme: None };
        (symbol.name != "_").then(|| self.index.symbols.push(symbol))?;
        Some(self.index.symbols.len() - 1)
    }

    fn enter(&mut self, name: Name, symbol: Option<usize>) {
        let Some(symbol) = symbol else { return };
        let key = (name, self.index.symbols[symbol].sort == Sort::Type);
        self.hidden.push((key, self.meanings.insert(key, symbol)));
    }

    /// The token at a place, if it spells `name`.
    fn spelling(&self, name: Name, place: Place) -> Option<String> {
        let &[(_, word)] = text::within(&self.tokens[place.source as usize], place) else {
            return None;
        };
        (Name::new(word).stem() == name.stem()).then(|| word.into())
    }

    fn inside(&mut self, symbol: Option<usize>, walk: impl FnOnce(&mut Self)) {
        let outer = self.parent;
        self.parent = symbol.or(outer);
        walk(self);
        self.parent = outer;
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.hidden.len();
        walk(self);
        for (key, before) in self.hidden.drain(outer..).rev() {
            match before {
                Some(symbol) => self.meanings.insert(key, symbol),
                None => self.meanings.remove(&key),
            };
        }
    }
}

fn sort_of(is_function: bool) -> Sort {
    if is_function { Sort::Function } else { Sort::Value }
}
