//! Turns the library's `==` back into the primitive, at the types where identity says it all.
//!
//! ```text
//! (==)[Int](m, n) && (==)[List[Int]](xs, ys)     =>     m == n && (==)[List[Int]](xs, ys)
//! ```
//!
//! Those are `Int`, `Bool`, pairs, functions, and declared types of which the program makes only
//! constants. `library` had to call its `==` wherever it could not tell, since it knows no types.

use garter_ir::surface::{EQUAL, UNEQUAL};
use garter_ir::typed::{Binding, Expr, Kind, Program};
use garter_ir::{Arenas, Datum, Intrinsic, Map, Name, Prim, core, types::Type};

/// The `equate` pass. It has nothing to do for a program that never calls the library's `==`.
pub fn equate<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Option<Program<'a>> {
    let body = if let Kind::TypeLambda(_, body) = program.main.kind { body } else { &program.main };
    let Kind::Let(outermost, _) = body.kind else { return None };
    let (mut operators, mut only_constants) = (Map::default(), Map::default());
    let primitives = [(EQUAL, Prim::Equal), (UNEQUAL, Prim::NotEqual)];
    let primitives = Map::from_iter(primitives.map(|(name, prim)| (Name::new(name), prim)));
    for binding in outermost {
        let Binding::Group([(binder, value)]) = binding else { continue };
        if let Some(&prim) = primitives.get(&binder.name.stem()) {
            operators.insert(binder.name, prim);
        }
        // `declare` defines just the constructors that are used, so no other value can be made.
        if let Type::Function(_, &Type::Ctor(made, _)) = binder.type_.quantified().1
            && let Some(is_constant) = constructor_is_constant(value)
        {
            *only_constants.entry(made).or_insert(true) &= is_constant;
        }
    }
    if operators.is_empty() {
        return None;
    }
    Some(Program {
        main: Equater { arena, operators, only_constants }.expr(&program.main),
        ..*program
    })
}

struct Equater<'a> {
    arena: &'a Arenas<'a>,
    /// The primitive for each copy of the library's `==` and `!=`.
    operators: Map<Name, Prim>,
    /// For each declared type, whether the constructors that are used have no fields.
    only_constants: Map<Name, bool>,
}

impl<'a> Equater<'a> {
    fn expr(&self, expr: &Expr<'a>) -> Expr<'a> {
        let one = |inner| self.arena.node(self.expr(inner));
        let all = |inner: &[Expr<'a>]| self.arena.list(inner.iter().map(|it| self.expr(it)));
        let kind = match expr.kind {
            Kind::Call(callee, operands) => match self.as_primitive(callee) {
                Some(prim) => Kind::Prim(prim, all(operands)),
                None => Kind::Call(one(callee), all(operands)),
            },
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) | Kind::Trusted(..) => {
                expr.kind
            }
            Kind::Prim(prim, operands) => Kind::Prim(prim, all(operands)),
            Kind::And(left, right) => Kind::And(one(left), one(right)),
            Kind::Or(left, right) => Kind::Or(one(left), one(right)),
            Kind::If(test, yes, no) => Kind::If(one(test), one(yes), one(no)),
            Kind::Let(bindings, body) => {
                Kind::Let(self.arena.list(bindings.iter().map(|it| self.binding(it))), one(body))
            }
            Kind::Lambda(parameters, body) => Kind::Lambda(parameters, one(body)),
            Kind::Annotate(inner, type_) => Kind::Annotate(one(inner), type_),
            Kind::TypeLambda(variables, body) => Kind::TypeLambda(variables, one(body)),
            Kind::TypeApply(inner, types) => Kind::TypeApply(one(inner), types),
        };
        Expr { kind, ..*expr }
    }

    fn binding(&self, binding: &Binding<'a>) -> Binding<'a> {
        match *binding {
            Binding::Value(binder, value) => Binding::Value(binder, self.expr(&value)),
            Binding::Group(group) => Binding::Group(
                self.arena.list(group.iter().map(|(name, value)| (*name, self.expr(value)))),
            ),
        }
    }

    /// The primitive that does the work of this callee, if one does.
    fn as_primitive(&self, callee: &Expr) -> Option<Prim> {
        let Kind::TypeApply(&Expr { kind: Kind::Var(name), .. }, &[type_]) = callee.kind else {
            return None;
        };
        let identity_will_do = match type_ {
            Type::Int | Type::Bool | Type::Pair(..) | Type::Function(..) => true,
            Type::Ctor(name, _) => self.only_constants.get(&name) == Some(&true),
            Type::Var(_) | Type::Forall(..) => false,
        };
        self.operators.get(&name).copied().filter(|_| identity_will_do)
    }
}

/// Whether a constructor has no fields, or `None` if `value` is not what `declare` writes for one.
fn constructor_is_constant(value: &Expr) -> Option<bool> {
    let mut body = match value.kind {
        Kind::TypeLambda(_, inner) | Kind::Lambda(_, inner) => {
            return constructor_is_constant(inner);
        }
        Kind::Trusted(_, body) => body,
        _ => return None,
    };
    while let core::Kind::Lambda(_, inner) = body.kind {
        body = inner;
    }
    match body.kind {
        core::Kind::Datum(Datum::Symbol(_)) => Some(true),
        core::Kind::Call(&core::Expr { kind: core::Kind::Datum(callee), .. }, _) => {
            Intrinsic::of(callee).filter(|it| it.allocates()).map(|_| false)
        }
        _ => None,
    }
}
