//! Types as S-expressions, and the declarations of Typed uScheme that carry them.

use std::borrow::Cow;

use garter_ir::syntax::{Binder, Signature};
use garter_ir::{Arenas, Diagnostic, Name, OrderedMap, OrderedSet, Place, types::Type};

use super::Reader;
use crate::lectures::constructed;
use crate::lectures::sexp::{self, Sexp};
use crate::{Parsed, faults::syntax_error, scope::Scope};

/// Reads a text that is one type. Its variables may be free.
pub fn lone_type<'a>(arena: &'a Arenas<'a>, text: &str) -> Parsed<Type<'a>> {
    match &sexp::read(text, 0)?[..] {
        [only] => TypeReader::new(arena, &mut Scope::default()).type_(only),
        [] => Err(syntax_error(Place::START, "expected a type").into()),
        [_, extra, ..] => extra.expected("the end of the type"),
    }
}

struct TypeReader<'a, 'r> {
    arena: &'a Arenas<'a>,
    bound: &'r mut Scope,
    /// The variables that were not bound, and where each first stood.
    free: OrderedMap<Name, Place>,
}

impl<'a, 'r> TypeReader<'a, 'r> {
    fn new(arena: &'a Arenas<'a>, bound: &'r mut Scope) -> Self {
        TypeReader { arena, bound, free: OrderedMap::default() }
    }

    fn type_(&mut self, sexp: &Sexp) -> Parsed<Type<'a>> {
        let arena = self.arena;
        let is_arrow = |item: &Sexp| matches!(item.atom, Some("->" | "→"));
        Ok(match (sexp.atom, sexp.form(), &sexp.items[..]) {
            (Some("int"), ..) => Type::Int,
            (Some("bool"), ..) => Type::Bool,
            (Some("sym"), ..) => constructed(arena, "Symbol", []),
            (Some("unit"), ..) => constructed(arena, "Unit", []),
            (_, Some(("quote", _)), _) => {
                let name = type_variable(sexp)?;
                Type::Var(self.bound.resolve(name).unwrap_or_else(|| {
                    self.free.entry(name).or_insert(sexp.place);
                    name
                }))
            }
            (.., [from @ .., arrow, to]) if is_arrow(arrow) && !from.iter().any(is_arrow) => {
                let from = from.iter().filter(|item| !matches!(item.atom, Some("*" | "×")));
                let from: Parsed<Vec<_>> = from.map(|item| self.type_(item)).collect();
                Type::Function(arena.list(from?), arena.node(self.type_(to)?))
            }
            (_, Some(("forall" | "∀", [variables, body])), _) => {
                let outer = self.bound.mark();
                let variables = bind(self.bound, variables)?;
                let body = self.type_(body)?;
                self.bound.restore(outer);
                Type::forall(arena, &variables, body)
            }
            (_, Some(("list", [element])), _)
            | (.., [element, Sexp { atom: Some("list"), .. }]) => {
                constructed(arena, "List", [self.type_(element)?])
            }
            (_, Some(("pair", [first, second])), _) => {
                Type::Pair(arena.node(self.type_(first)?), arena.node(self.type_(second)?))
            }
            _ => {
                let what = sexp.atom.map_or("this".into(), |atom| format!("`{atom}`"));
                let fault =
                    Diagnostic::new(sexp.place, format!("Type error: {what} is not a type"));
                let forms = "int, bool, sym, unit, 'a, (list t), (pair t u), (t ... -> r), (forall ['a ...] t)";
                return Err(fault.note(format!("the types are {forms}")).into());
            }
        })
    }
}

impl<'a> Reader<'a> {
    /// A type all of whose variables are bound.
    pub(super) fn type_(&mut self, sexp: &Sexp) -> Parsed<Type<'a>> {
        let mut reader = TypeReader::new(self.arena, &mut self.type_variables);
        let type_ = reader.type_(sexp)?;
        let Some((name, place)) = reader.free.first() else { return Ok(type_) };
        let fault = Diagnostic::new(*place, format!("Type error: unbound type variable {name}"));
        Err(fault.hint("a type variable is bound by `type-lambda` or `forall`").into())
    }

    /// The type in a unit test. In nano-ML, the variables that its `forall` leaves out are added.
    pub(super) fn claimed_type(&mut self, sexp: &Sexp) -> Parsed<Type<'a>> {
        if self.explicit() {
            return self.type_(sexp);
        }
        let mut reader = TypeReader::new(self.arena, &mut self.type_variables);
        let (listed, body) = match reader.type_(sexp)? {
            Type::Forall(listed, body) => (listed, *body),
            body => (&[][..], body),
        };
        let variables: Vec<_> = listed.iter().chain(reader.free.keys()).copied().collect();
        Ok(Type::forall(self.arena, &variables, body))
    }

    /// Brings the variables of a `type-lambda` into scope.
    pub(super) fn bind_type_variables(&mut self, variables: &Sexp) -> Parsed<Vec<Name>> {
        bind(&mut self.type_variables, variables)
    }

    /// A parameter or a recursive name: `x` in nano-ML, and `[x : type]` in Typed uScheme.
    pub(super) fn declaration<'s, 't>(
        &self,
        sexp: &'t Sexp<'s>,
    ) -> Parsed<(Binder<'a>, Option<Cow<'t, Sexp<'s>>>)> {
        if !self.explicit() {
            return Ok((self.binder(sexp)?, None));
        }
        let part =
            |whole: &Sexp, text| Sexp { place: whole.place, atom: Some(text), items: vec![] };
        let colon =
            |sexp: &Sexp<'s>| sexp.atom?.rsplit_once(':').filter(|(name, _)| !name.is_empty());
        // The colon may touch the name, and the type too.
        let (name, type_) = match (&sexp.items[..], sexp.items.first().and_then(colon)) {
            ([name, Sexp { atom: Some(":"), .. }, type_], _) => {
                (name.clone(), Cow::Borrowed(type_))
            }
            ([name, type_], Some((text, ""))) => (part(name, text), Cow::Borrowed(type_)),
            ([both], Some((name, type_))) => (part(both, name), Cow::Owned(part(both, type_))),
            _ => return sexp.expected("a name with its type, as in `[x : int]`"),
        };
        Ok((self.binder(&name)?, Some(type_)))
    }

    /// The signature of a recursive `value` that is declared to have `type_`, and what is inside
    /// its `type-lambda`s. Each of those matches a `forall`, and its variables stay in scope.
    pub(super) fn signature<'s, 't>(
        &mut self,
        mut type_: &Sexp,
        mut value: &'t Sexp<'s>,
    ) -> Parsed<(Signature<'a>, &'t Sexp<'s>)> {
        let (place, outer) = (type_.place, self.type_variables.mark());
        let (mut layers, mut inner_names) = (vec![], vec![]);
        loop {
            let (declared, inner_type) = abstraction("forall", type_)?;
            let (written, inner_value) = abstraction("type-lambda", value)?;
            if declared.len() != written.len() {
                let fault = Diagnostic::new(
                    value.place,
                    "Type error: the type variables are not those declared",
                )
                .mark(value.place, format!("this has a `type-lambda` over {}", written.len()))
                .mark(type_.place, format!("but this has a `forall` over {}", declared.len()));
                return Err(fault.into());
            }
            if (inner_type.place, inner_value.place) == (type_.place, value.place) {
                break;
            }
            let mut layer = vec![];
            for (declared, written) in declared.into_iter().zip(written) {
                let shared = if declared == written { written } else { self.fresh(written) };
                self.type_variables.add(declared, shared, place);
                inner_names.push((written, shared));
                layer.push(shared);
            }
            layers.push(layer);
            (type_, value) = (inner_type, inner_value);
        }
        let body = self.type_(type_)?;
        self.type_variables.restore(outer);
        inner_names
            .into_iter()
            .for_each(|(name, shared)| self.type_variables.add(name, shared, place));
        let scheme =
            layers.into_iter().rfold(body, |body, layer| Type::forall(self.arena, &layer, body));
        Ok((Signature::Checked(place, self.arena.node(scheme)), value))
    }
}

/// The variables and the body of `(keyword ['a ...] body)`. Anything else is all body.
fn abstraction<'s, 't>(keyword: &str, sexp: &'t Sexp<'s>) -> Parsed<(Vec<Name>, &'t Sexp<'s>)> {
    match sexp.form() {
        Some((head, [variables, body])) if head == keyword => {
            Ok((bind(&mut Scope::default(), variables)?, body))
        }
        _ => Ok((vec![], sexp)),
    }
}

/// Reads `['a ...]`, and brings the variables into scope.
fn bind(scope: &mut Scope, variables: &Sexp) -> Parsed<Vec<Name>> {
    if variables.form().is_some_and(|(head, _)| head == "quote") {
        return variables.expected("brackets around the type variables, as in `['a]`");
    }
    let mut names = OrderedSet::default();
    for variable in variables.list("a list of type variables")? {
        let name = type_variable(variable)?;
        if !names.insert(name) {
            let message = format!("Type error: the type variable {name} is listed twice");
            return Err(Diagnostic::new(variable.place, message).into());
        }
        scope.add(name, name, variable.place);
    }
    Ok(names.into_iter().collect())
}

fn type_variable(sexp: &Sexp) -> Parsed<Name> {
    match sexp.form() {
        Some(("quote", [Sexp { atom: Some(text), .. }])) => Ok(Name::new(&format!("'{text}"))),
        _ => sexp.expected("a type variable, such as `'a`"),
    }
}
