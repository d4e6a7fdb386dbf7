//! The typing rules of System F. Each computes a type from those of the subexpressions.

use super::transcribe::unstated;
use super::written::Written;
use super::{Binder, Binding, Expr, Kind, Typing};
use crate::types::{Equalities, Type};
use crate::{Arenas, Datum, Diagnostic, Map, Name, Notation, Place, Prim, Shape};

/// The most parts of types that type applications may copy, beyond an allowance for each.
const MOST_PARTS_COPIED: usize = 4_000_000;
const PARTS_PER_APPLICATION: usize = 100;

type Checked<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Checker<'a> {
    arena: &'a Arenas<'a>,
    notation: Notation,
    written: Written<'a>,
    equalities: Equalities<'a>,
    /// Core's checker has seen to it that names are unique and in scope.
    pub names: Map<Name, Type<'a>>,
    definitions: Vec<Binder<'a>>,
    /// The innermost `def` being checked.
    pub definition: Option<Name>,
    parts_left: usize,
    /// The type of each node, if that is wanted.
    pub derived: Option<Map<*const Expr<'a>, Type<'a>>>,
}

impl<'a> Checker<'a> {
    pub fn new(arena: &'a Arenas<'a>, written: Written<'a>, notation: Notation) -> Self {
        Checker {
            arena,
            notation,
            written,
            equalities: Equalities::default(),
            names: Map::from_iter([(Name::new("input"), Type::function(arena, &[], Type::Int))]),
            definitions: vec![],
            definition: None,
            parts_left: MOST_PARTS_COPIED,
            derived: None,
        }
    }

    pub fn program(&mut self, main: &Expr<'a>) -> Checked<Typing<'a>> {
        let type_ = self.expr(main)?;
        self.definitions.sort_by_key(|binder| binder.place);
        Ok(Typing { bindings: std::mem::take(&mut self.definitions), type_, assumed: vec![] })
    }

    fn expr(&mut self, expr: &Expr<'a>) -> Checked<Type<'a>> {
        let (arena, place) = (self.arena, expr.place);
        let type_ = match expr.kind {
            Kind::Int(_) => Type::Int,
            Kind::Bool(_) => Type::Bool,
            Kind::Datum(Datum::Unit) => Type::named("Unit"),
            Kind::Datum(Datum::Symbol(_)) => Type::named("Symbol"),
            Kind::Datum(Datum::Empty) => {
                self.for_any(|element| Type::Ctor(Name::new("List"), arena.list([element])))
            }
            Kind::Var(name) => match self.names.get(&name) {
                Some(&type_) => type_,
                None => return Err(fault(place, format!("`{}` has no type", name.stem()))),
            },
            Kind::Prim(prim, operands) => self.prim(place, prim, operands)?,
            Kind::And(left, right) | Kind::Or(left, right) => {
                self.expect(place, left, Type::Bool, "this operand")?;
                self.expect(place, right, Type::Bool, "this operand")?
            }
            Kind::If(test, then, otherwise) => {
                self.expect(place, test, Type::Bool, "the condition")?;
                // Typed uScheme's `(set x e)` is read as an `if` whose test has no text of its own.
                let what = if test.place == place { "the new value" } else { "the second branch" };
                let type_ = self.expr(then)?;
                self.expect(place, otherwise, type_, what)?
            }
            Kind::Let(bindings, body) => {
                bindings.iter().try_for_each(|binding| self.binding(binding))?;
                self.expr(body)?
            }
            Kind::Lambda(parameters, body) => {
                let types: Checked<Vec<_>> = parameters.iter().map(|it| self.bind(it)).collect();
                Type::function(arena, &types?, self.expr(body)?)
            }
            Kind::Call(function, arguments) => self.call(place, function, arguments)?,
            Kind::Annotate(inner, &type_) => {
                let type_ = self.read(place, type_)?;
                self.expect(place, inner, type_, "this expression")?
            }
            Kind::TypeLambda(variables, body) => {
                self.written.open(variables).map_err(|rule| fault(place, rule))?;
                let type_ = self.expr(body)?;
                self.written.close(variables);
                Type::Forall(variables, arena.node(type_))
            }
            Kind::TypeApply(inner, types) => self.type_apply(place, inner, types)?,
            Kind::Trusted(&type_, _) => self.read(place, type_)?,
        };
        if let Some(derived) = &mut self.derived {
            derived.insert(expr, type_);
        }
        Ok(type_)
    }

    fn binding(&mut self, binding: &Binding<'a>) -> Checked<()> {
        match binding {
            Binding::Value(binder, value) => {
                let type_ = if self.derived.is_some() && binder.type_.is(unstated()) {
                    self.expr(value)?
                } else {
                    let type_ = self.read(binder.place, binder.type_)?;
                    let what = format!("the value of `{}`", binder.name.stem());
                    self.expect(binder.place, value, type_, &what)?
                };
                self.names.insert(binder.name, type_);
                self.definitions.push(Binder { type_, ..*binder });
            }
            Binding::Group(group) => {
                for (binder, _) in *group {
                    let type_ = self.bind(binder)?;
                    self.definitions.push(Binder { type_, ..*binder });
                }
                for (binder, value) in *group {
                    let outer = self.definition.replace(binder.name);
                    self.member(binder, value)?;
                    self.definition = outer;
                }
            }
        }
        Ok(())
    }

    fn member(&mut self, binder: &Binder<'a>, value: &Expr<'a>) -> Checked<()> {
        let (wanted, found) = (self.names[&binder.name], self.expr(value)?);
        if self.equalities.hold(self.arena, wanted, found) {
            return Ok(());
        }
        let what = format!("the value of `{}`", binder.name.stem());
        let mut error = self.unexpected(binder.place, value, &what, &self.show(wanted), found);
        if let (Kind::Lambda(_, body), Type::Function(_, &result)) = (value.kind, found) {
            error.marks.clear();
            *error = error.mark(body.place, format!("the body has the type {}", self.show(result)));
        }
        Err(error)
    }

    fn prim(&mut self, place: Place, prim: Prim, operands: &[Expr<'a>]) -> Checked<Type<'a>> {
        let scalar = |shape| match shape {
            Some(Shape::Int) => Some(Type::Int),
            Some(Shape::Bool) => Some(Type::Bool),
            _ => None,
        };
        let mut types = vec![];
        for (operand, &shape) in operands.iter().zip(prim.operands()) {
            let compared_with =
                types.first().filter(|_| matches!(prim, Prim::Equal | Prim::NotEqual));
            types.push(match scalar(shape).or(compared_with.copied()) {
                Some(type_) => self.expect(place, operand, type_, "this operand")?,
                None => self.expr(operand)?,
            });
        }
        Ok(match (prim, &types[..]) {
            (Prim::Pair, &[first, second]) => Type::pair(self.arena, first, second),
            (Prim::First, &[Type::Pair(&field, _)]) | (Prim::Second, &[Type::Pair(_, &field)]) => {
                field
            }
            (Prim::First | Prim::Second, &[found]) => {
                return Err(self.unexpected(place, &operands[0], "this operand", "a pair", found));
            }
            (Prim::Print | Prim::Write, &[type_]) => type_,
            (Prim::Fail, _) => self.for_any(|anything| anything),
            _ => scalar(prim.result()).expect("Core's checker allows no other primitive"),
        })
    }

    fn call(&mut self, place: Place, callee: &Expr<'a>, given: &[Expr<'a>]) -> Checked<Type<'a>> {
        let found = self.expr(callee)?;
        let Type::Function(parameters, &result) = found else {
            return Err(self.unexpected(place, callee, "what is called", "a function", found));
        };
        if parameters.len() != given.len() {
            let (takes, given) = (parameters.len(), given.len());
            let rule = format!("arity mismatch: the function takes {takes}, but is given {given}");
            return Err(self.wrong_count(place, rule, callee, found));
        }
        for (argument, &type_) in given.iter().zip(parameters) {
            self.expect(place, argument, type_, "this argument")?;
        }
        Ok(result)
    }

    fn type_apply(&mut self, place: Place, of: &Expr<'a>, to: &[Type<'a>]) -> Checked<Type<'a>> {
        let found = self.expr(of)?;
        let Type::Forall(variables, body) = found else {
            return Err(self.unexpected(
                place,
                of,
                "what is instantiated",
                "a polymorphic type",
                found,
            ));
        };
        if variables.len() != to.len() {
            let (takes, given) = (variables.len(), to.len());
            let rule = format!("wrong number of type arguments: expected {takes}, found {given}");
            return Err(self.wrong_count(place, rule, of, found));
        }
        let left = (self.parts_left + PARTS_PER_APPLICATION).checked_sub(body.size());
        let rule = || format!("the types are too large: the limit is {MOST_PARTS_COPIED} parts");
        self.parts_left = left.ok_or_else(|| fault(place, rule()))?;
        let types: Checked<Vec<_>> = to.iter().map(|&type_| self.read(place, type_)).collect();
        Ok(body.substitute(self.arena, variables.iter().copied().zip(types?)))
    }

    /// Checks that `part`, of the operation at `place`, has the type `wanted`.
    fn expect(
        &mut self,
        place: Place,
        part: &Expr<'a>,
        wanted: Type<'a>,
        what: &str,
    ) -> Checked<Type<'a>> {
        let found = self.expr(part)?;
        match self.equalities.hold(self.arena, wanted, found) {
            true => Ok(wanted),
            false => Err(self.unexpected(place, part, what, &self.show(wanted), found)),
        }
    }

    fn unexpected(
        &self,
        place: Place,
        part: &Expr,
        what: &str,
        wanted: &str,
        found: Type<'a>,
    ) -> Box<Diagnostic> {
        let (is_polymorphic, found) = (matches!(found, Type::Forall(..)), self.show(found));
        let mut error = fault(place, format!("expected {wanted}, but {what} has the type {found}"))
            .mark(part.place, format!("this has the type {found}"));
        if is_polymorphic && wanted == "a function" {
            error = error
                .hint("nothing is inferred here: a polymorphic value must be applied to types");
        }
        Box::new(error)
    }

    fn wrong_count(
        &self,
        place: Place,
        rule: String,
        of: &Expr,
        type_: Type<'a>,
    ) -> Box<Diagnostic> {
        let label = format!("this has the type {}", self.show(type_));
        Box::new(fault(place, rule).mark(of.place, label))
    }

    fn bind(&mut self, binder: &Binder<'a>) -> Checked<Type<'a>> {
        if binder.type_.is(unstated()) {
            let rule =
                format!("`{}` needs a type, since none is inferred here", binder.name.stem());
            return Err(fault(binder.place, rule));
        }
        let type_ = self.read(binder.place, binder.type_)?;
        self.names.insert(binder.name, type_);
        Ok(type_)
    }

    fn read(&mut self, place: Place, type_: Type<'a>) -> Checked<Type<'a>> {
        self.written.read(type_).map_err(|rule| fault(place, rule))
    }

    fn for_any(&self, body: impl FnOnce(Type<'a>) -> Type<'a>) -> Type<'a> {
        let variable = self.notation.variable(0);
        Type::forall(self.arena, &[variable], body(Type::Var(variable)))
    }

    fn show(&self, type_: Type<'a>) -> String {
        self.notation.show(&type_.cut_short(self.arena)).to_string()
    }
}

fn fault(place: Place, rule: String) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(place, rule))
}
