//! Typed as a term of System F. Each `let` that is not inside another form has a line of its own.

use garter_ir::typed::{Binder, Expr, Kind, transcribe};
use garter_ir::{Map, Prim, types::Type};

use super::{Types, members};

pub fn write<'a>(types: Types<'a>, main: &Expr<'a>) -> String {
    let mut writer = Writer { types, text: String::new() };
    writer.term(main, Level::Top);
    writer.text + "\n"
}

/// How tightly a form holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Top,
    Open,
    Comparison,
    Logic,
    Sum,
    Product,
    Application,
    Atom,
}

struct Writer<'a> {
    types: Types<'a>,
    text: String,
}

impl<'a> Writer<'a> {
    /// Writes a term, in brackets if it is looser than `room`.
    fn term(&mut self, expr: &Expr<'a>, room: Level) -> &mut Self {
        let level = level(&expr.kind);
        let inside = if room == Level::Top { room } else { Level::Open };
        self.put(if level < room { "(" } else { "" });
        match expr.kind {
            Kind::Int(value) => self.put(value),
            Kind::Bool(value) => self.put(if value { "True" } else { "False" }),
            Kind::Datum(datum) => self.put(datum),
            Kind::Var(name) => match name.stem().to_string() {
                operator if operator.starts_with([':', '=', '/']) => {
                    self.put(format!("({operator})"))
                }
                name => self.put(name),
            },
            Kind::Prim(prim, [left, right]) => self.infix(left, prim.symbol(), right, level),
            Kind::Prim(prim, operands) => self.put(prim.symbol()).arguments(operands),
            Kind::And(left, right) => self.infix(left, "&&", right, level),
            Kind::Or(left, right) => self.infix(left, "||", right, level),
            Kind::If(test, then, otherwise) => {
                self.put("if ").term(test, Level::Open);
                self.put(" then ").term(then, Level::Open);
                self.put(" else ").term(otherwise, Level::Open)
            }
            Kind::Let(bindings, body) => {
                for (binder, value) in bindings.iter().flat_map(members) {
                    self.put(format!("let {} = ", binder.name.stem())).term(value, Level::Open);
                    self.put(if room == Level::Top { " in\n" } else { " in " });
                }
                self.term(body, inside)
            }
            Kind::Lambda(parameters, body) => {
                parameters.iter().for_each(|parameter| self.parameter(parameter));
                self.term(body, Level::Open)
            }
            Kind::Call(callee, arguments) => {
                self.term(callee, Level::Application).arguments(arguments)
            }
            Kind::Annotate(inner, type_) => {
                self.put("(").term(inner, Level::Sum);
                self.type_(" : ", *type_, ")")
            }
            Kind::TypeLambda(variables, body) => {
                for variable in variables {
                    self.type_("Λ", Type::Var(*variable), ". ");
                }
                self.term(body, inside)
            }
            Kind::TypeApply(inner, types) => {
                self.term(inner, Level::Application);
                types.iter().fold(self, |writer, type_| writer.type_("[", *type_, "]"))
            }
            Kind::Trusted(_, body) => {
                self.term(&transcribe(self.types.arena, body, &Map::default()), inside)
            }
        }
        .put(if level < room { ")" } else { "" })
    }

    fn infix(
        &mut self,
        left: &Expr<'a>,
        symbol: &str,
        right: &Expr<'a>,
        level: Level,
    ) -> &mut Self {
        let tighter = if level < Level::Sum { Level::Sum } else { Level::Application };
        self.term(left, if level == Level::Comparison { tighter } else { level });
        self.put(format!(" {symbol} ")).term(right, tighter)
    }

    fn arguments(&mut self, arguments: &[Expr<'a>]) -> &mut Self {
        arguments.iter().fold(self, |writer, argument| writer.put(" ").term(argument, Level::Atom))
    }

    fn parameter(&mut self, binder: &Binder<'a>) {
        self.put(format!("λ({}", binder.name.stem())).type_(": ", binder.type_, "). ");
    }

    fn type_(&mut self, before: &str, type_: Type<'a>, after: &str) -> &mut Self {
        let shown = self.types.show(type_);
        self.put(before).put(shown).put(after)
    }

    fn put(&mut self, text: impl ToString) -> &mut Self {
        self.text += &text.to_string();
        self
    }
}

fn level(kind: &Kind) -> Level {
    match kind {
        Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) | Kind::Annotate(..) => {
            Level::Atom
        }
        Kind::Prim(Prim::Multiply, _) => Level::Product,
        Kind::Prim(Prim::Add | Prim::Subtract, _) => Level::Sum,
        Kind::And(..) | Kind::Or(..) => Level::Logic,
        Kind::Prim(..) => Level::Comparison,
        Kind::Call(..) | Kind::TypeApply(..) => Level::Application,
        Kind::If(..)
        | Kind::Let(..)
        | Kind::Lambda(..)
        | Kind::TypeLambda(..)
        | Kind::Trusted(..) => Level::Open,
    }
}
