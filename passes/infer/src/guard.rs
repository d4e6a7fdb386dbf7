//! Writes out every dynamic check, and erases the types but for what they say of each operand.
//!
//! ```text
//! lambda(f: (Int) => Int, n: Int):        lambda(f, n):
//!   f(-n)                           =>      check Function/1(f : Function/1)(-check Int(n : Int))
//! ```
//!
//! In well-typed code an operand has the very shape that its operation needs, so the evidence is
//! the check again. In a trusted body there is none.
//!
//! Afterwards `&&` and `||` are `if`s, and no name is free: a call of `input` is a primitive.

use garter_ir::guarded::{Binding, Expr, Function, Kind, Operand, Program};
use garter_ir::{Arenas, Intrinsic, Map, Name, Place, Prim, Shape, typed};

/// The program with a check on every operand that needs a certain shape.
pub fn guard<'a>(arena: &'a Arenas<'a>, program: &typed::Program<'a>) -> Program<'a> {
    let input = Name::new("input");
    let mut guarder = Guarder { arena, trusted: false, input, input_mentioned: None };
    let main = guarder.expr(&program.main);
    let Some(place) = guarder.input_mentioned else { return Program { main } };

    // `input` is used as a value, so it needs a function. There is one, so that it equals itself.
    let body = Expr { place, kind: Kind::Prim(Prim::Input, &[]) };
    let group =
        Binding::Group(arena.list([Function { name: input, place, parameters: &[], body }]));
    Program { main: Expr { kind: Kind::Let(arena.list([group]), arena.node(main)), ..main } }
}

struct Guarder<'a> {
    arena: &'a Arenas<'a>,
    /// Whether this is inside a trusted body.
    trusted: bool,
    input: Name,
    /// The first place where `input` is named and not called.
    input_mentioned: Option<Place>,
}

impl<'a> Guarder<'a> {
    fn expr(&mut self, expr: &typed::Expr<'a>) -> Expr<'a> {
        let (arena, place) = (self.arena, expr.place);
        let constant = |truth| Expr { place, kind: Kind::Bool(truth) };
        let kind = match expr.kind {
            typed::Kind::Int(number) => Kind::Int(number),
            typed::Kind::Bool(truth) => Kind::Bool(truth),
            typed::Kind::Datum(datum) => Kind::Datum(datum),
            typed::Kind::Var(name) => {
                if name == self.input {
                    self.input_mentioned.get_or_insert(place);
                }
                Kind::Var(name)
            }
            typed::Kind::Prim(prim, operands) => {
                let needs = operands.iter().zip(prim.operands());
                Kind::Prim(prim, arena.list(needs.map(|(each, &need)| self.operand(each, need))))
            }
            typed::Kind::And(left, right) => {
                Kind::If(self.test(left), arena.node(self.expr(right)), arena.node(constant(false)))
            }
            typed::Kind::Or(left, right) => {
                Kind::If(self.test(left), arena.node(constant(true)), arena.node(self.expr(right)))
            }
            typed::Kind::If(test, then, otherwise) => {
                let test = self.test(test);
                Kind::If(test, arena.node(self.expr(then)), arena.node(self.expr(otherwise)))
            }
            typed::Kind::Let(bindings, body) => {
                let bindings = arena.list(bindings.iter().map(|binding| self.binding(binding)));
                Kind::Let(bindings, arena.node(self.expr(body)))
            }
            typed::Kind::Lambda(parameters, body) => {
                let names = arena.list(parameters.iter().map(|parameter| parameter.name));
                Kind::Lambda(names, arena.node(self.expr(body)))
            }
            typed::Kind::Call(function, []) if function.kind == typed::Kind::Var(self.input) => {
                Kind::Prim(Prim::Input, &[])
            }
            typed::Kind::Call(function, arguments) => {
                let need = Shape::Function(arguments.len() as u32);
                let function = arena.node(self.operand(function, Some(need)));
                Kind::Call(function, arena.list(arguments.iter().map(|each| self.expr(each))))
            }
            typed::Kind::Annotate(inner, _)
            | typed::Kind::TypeLambda(_, inner)
            | typed::Kind::TypeApply(inner, _) => return self.expr(inner),
            typed::Kind::Trusted(_, body) => {
                let outside = std::mem::replace(&mut self.trusted, true);
                let body = self.expr(&typed::transcribe(arena, body, &Map::default()));
                self.trusted = outside;
                return body;
            }
        };
        Expr { place, kind }
    }

    fn binding(&mut self, binding: &typed::Binding<'a>) -> Binding<'a> {
        match binding {
            typed::Binding::Value(binder, value) => Binding::Value(binder.name, self.expr(value)),
            typed::Binding::Group(group) => {
                let members = group.iter().map(|(binder, value)| match self.expr(value).kind {
                    Kind::Lambda(parameters, &body) => {
                        Function { name: binder.name, place: binder.place, parameters, body }
                    }
                    _ => unreachable!("Typed's checker holds that a group has only lambdas"),
                });
                let members: Vec<Function> = members.collect();
                Binding::Group(self.arena.list(members))
            }
        }
    }

    fn test(&mut self, test: &typed::Expr<'a>) -> &'a Operand<'a> {
        self.arena.node(self.operand(test, Some(Shape::Bool)))
    }

    fn operand(&mut self, operand: &typed::Expr<'a>, need: Option<Shape>) -> Operand<'a> {
        // An intrinsic is no closure, and needs no check to be called.
        if let (typed::Kind::Datum(datum), Some(Shape::Function(_))) = (operand.kind, need)
            && Intrinsic::of(datum).is_some()
        {
            return Operand { check: None, known: need, expr: self.expr(operand) };
        }
        let known = if self.trusted { None } else { need };
        Operand { check: need, known, expr: self.expr(operand) }
    }
}
