//! The grammar of expressions. Binary operators are read by precedence climbing.

use garter_ir::surface::{Binder, Binding, CONCATENATE, Expr, Function, Kind};
use garter_ir::{Name, Place, Prim};

use super::{Parser, Wanted, mistakes, number};
use crate::{Parsed, lexer::Class};

/// What a binary operator builds.
#[derive(Clone, Copy)]
enum Operator {
    Or,
    And,
    Prim(Prim),
    /// `++`, a call of the library.
    Concatenate,
}

/// The level of the operator that binds least tightly.
const LOOSEST: u8 = 1;

/// The binary operator that is written `text`, and its level. A higher level binds tighter.
fn operator(text: &str) -> Option<(Operator, u8)> {
    // hole operator: the handout's grammar lists them, loosest first
    Some(match text {
        "||" => (Operator::Or, 1),
        "&&" => (Operator::And, 2),
        "==" => (Operator::Prim(Prim::Equal), 3),
        "!=" => (Operator::Prim(Prim::NotEqual), 3),
        "<" => (Operator::Prim(Prim::Less), 3),
        "<=" => (Operator::Prim(Prim::LessEqual), 3),
        ">" => (Operator::Prim(Prim::Greater), 3),
        ">=" => (Operator::Prim(Prim::GreaterEqual), 3),
        "+" => (Operator::Prim(Prim::Add), 4),
        "-" => (Operator::Prim(Prim::Subtract), 4),
        "++" => (Operator::Concatenate, 4),
        "*" => (Operator::Prim(Prim::Multiply), 5),
        "/" => (Operator::Prim(Prim::Divide), 5),
        "%" => (Operator::Prim(Prim::Remainder), 5),
        _ => return None,
    })
}

impl<'a> Parser<'a, '_> {
    /// Reads the longest expression that starts at the next token.
    pub(super) fn expression(&mut self) -> Parsed<Expr<'a>> {
        self.binary(LOOSEST)
    }

    /// `unary {operator unary}`, with operators of level `loosest` or higher.
    fn binary(&mut self, loosest: u8) -> Parsed<Expr<'a>> {
        // hole binary: read a `unary`, then loop while an operator is tight enough
        let start = self.tokens.peek().place;
        let mut left = self.unary()?;
        while let Some((operator, level)) = operator(self.tokens.peek().text)
            && level >= loosest
        {
            self.tokens.advance();
            // Only tighter operators go to the right, so those of one level associate to the left.
            let right = self.binary(level + 1)?;
            left = self.finish(start, self.operation(operator, left, right));
        }
        Ok(left)
    }

    /// An operand. Every recursion passes through here, so this is where depth is counted.
    fn unary(&mut self) -> Parsed<Expr<'a>> {
        self.tokens.descend()?;
        let start = self.tokens.peek().place;
        let expr = match self.tokens.peek().text {
            "-" => self.prefixed(Prim::Negate),
            "!" => self.prefixed(Prim::Not),
            "let" | "def" => self.let_run().map(|kind| self.finish(start, kind)),
            _ if self.at_declaration() => self.let_run().map(|kind| self.finish(start, kind)),
            "if" => self.conditional().map(|kind| self.finish(start, kind)),
            "lambda" => self.lambda().map(|kind| self.finish(start, kind)),
            _ => self.postfix(),
        };
        self.tokens.ascend();
        expr
    }

    /// `("-" | "!") unary`
    fn prefixed(&mut self, prim: Prim) -> Parsed<Expr<'a>> {
        // hole prefixed: take the sign, read the operand, and `finish` the node
        let start = self.tokens.advance().place;
        let operand = self.unary()?;
        Ok(self.finish(start, Kind::Prim(prim, self.arena.list([operand]))))
    }

    /// `atom {"(" [expr {"," expr}] ")" | field}`
    fn postfix(&mut self) -> Parsed<Expr<'a>> {
        // hole postfix: read an `atom`, then loop while `(` or `[` follows
        let start = self.tokens.peek().place;
        let mut expr = self.atom()?;
        loop {
            let kind = match self.tokens.peek().text {
                "(" => Kind::Call(self.arena.node(expr), self.arguments()?),
                "[" => Kind::Prim(self.field()?, self.arena.list([expr])),
                _ => return Ok(expr),
            };
            expr = self.finish(start, kind);
        }
    }

    /// `"(" [expr {"," expr}] ")"`
    fn arguments(&mut self) -> Parsed<&'a [Expr<'a>]> {
        // hole arguments: take the `(`, and let `list` do the rest
        let opener = self.tokens.advance();
        Ok(self.arena.list(self.list(opener, ")", Self::expression)?))
    }

    /// `"[" ("0" | "1") "]"`
    fn field(&mut self) -> Parsed<Prim> {
        // hole field: the index is the literal 0 or 1
        let opener = self.tokens.advance();
        let index = self.expression()?;
        self.expect("]", opener)?;
        match index.kind {
            Kind::Int(0) => Ok(Prim::First),
            Kind::Int(1) => Ok(Prim::Second),
            _ => Err(mistakes::no_such_field(index.place)),
        }
    }

    /// A literal, a name, a built-in operation, or something in brackets.
    fn atom(&mut self) -> Parsed<Expr<'a>> {
        // hole atom: `peek` at the token, and choose by its class and text
        if let Some(data) = self.data_atom()? {
            return Ok(data);
        }
        let token = self.tokens.peek();
        let kind = match (token.class, token.text) {
            (_, "(") => return self.bracketed(),
            (_, "add1") => return self.built_in(Prim::Add1),
            (_, "sub1") => return self.built_in(Prim::Sub1),
            (_, "print") => return self.built_in(Prim::Print),
            (_, "true") => Kind::Bool(true),
            (_, "false") => Kind::Bool(false),
            (Class::Number, digits) => number(digits),
            (Class::Name, name) => Kind::Var(Name::new(name)),
            _ => return self.unexpected(Wanted::Expression),
        };
        self.tokens.advance();
        Ok(self.finish(token.place, kind))
    }

    /// `("add1" | "sub1" | "print") "(" expr ")"`
    fn built_in(&mut self, prim: Prim) -> Parsed<Expr<'a>> {
        // hole built_in: the keyword, then one expression in brackets
        let keyword = self.tokens.advance();
        let opener = self.expect("(", keyword)?;
        let operand = self.expression()?;
        self.expect(")", opener)?;
        Ok(self.finish(keyword.place, Kind::Prim(prim, self.arena.list([operand]))))
    }

    /// `"(" expr ")" | "(" expr "," expr ")"`
    fn bracketed(&mut self) -> Parsed<Expr<'a>> {
        // hole bracketed: one component only groups, and two make a pair
        let start = self.tokens.peek().place;
        match self.arguments()? {
            [inner] => Ok(*inner),
            pair @ [_, _] => Ok(self.finish(start, Kind::Prim(Prim::Pair, pair))),
            other => Err(mistakes::not_a_pair(self.tokens.since(start), other.len())),
        }
    }

    /// `"if" expr ":" expr "else" ":" expr`
    fn conditional(&mut self) -> Parsed<Kind<'a>> {
        // hole conditional: `expect` each keyword and colon in turn
        let keyword = self.tokens.advance();
        let condition = self.arena.node(self.expression()?);
        self.expect(":", keyword)?;
        let then = self.arena.node(self.expression()?);
        let keyword = self.expect("else", keyword)?;
        self.expect(":", keyword)?;
        Ok(Kind::If(condition, then, self.arena.node(self.expression()?)))
    }

    /// `"lambda" parameters ":" expr`
    fn lambda(&mut self) -> Parsed<Kind<'a>> {
        // hole lambda: the parameters are a `list` of `binder`s
        let keyword = self.tokens.advance();
        let opener = self.expect("(", keyword)?;
        let parameters = self.arena.list(self.list(opener, ")", Self::binder)?);
        self.expect(":", keyword)?;
        Ok(Kind::Lambda(parameters, self.arena.node(self.expression()?)))
    }

    /// `{("let" value {"," value} | "def" group | declaration) "in"} expr`
    fn let_run(&mut self) -> Parsed<Kind<'a>> {
        // hole let_run: gather bindings while `let` or `def` comes next, then read the body
        let is_outermost = self.tokens.nearby(-1).class == Class::End;
        let mut bindings = vec![];
        loop {
            let keyword = self.tokens.peek();
            if self.tokens.eat("let") {
                bindings.push(self.value()?);
                while self.tokens.eat(",") {
                    bindings.push(self.value()?);
                }
            } else if self.tokens.eat("def") {
                bindings.push(self.group()?);
            } else if self.at_declaration() {
                bindings.push(self.declaration(is_outermost)?);
            } else {
                let body = self.expression()?;
                return Ok(Kind::Let(self.arena.list(bindings), self.arena.node(body)));
            }
            self.expect("in", keyword)?;
        }
    }

    /// `name "=" expr`
    fn value(&mut self) -> Parsed<Binding<'a>> {
        // hole value: a `binder`, `=`, an expression
        if let Some(binding) = self.pattern_binding()? {
            return Ok(binding);
        }
        let name = self.tokens.peek();
        let binder = self.binder()?;
        self.expect("=", name)?;
        Ok(Binding::Value(binder, self.expression()?))
    }

    /// `function {"and" function}`. No name follows an expression, so `and` need not be reserved.
    fn group(&mut self) -> Parsed<Binding<'a>> {
        // hole group: one function, and one more after each `and`
        let mut functions = vec![self.function()?];
        while self.tokens.eat("and") {
            functions.push(self.function()?);
        }
        Ok(Binding::Group(self.arena.list(functions)))
    }

    /// `name "(" [name {"," name}] ")" signature ":" expr`, after `def` or `and`.
    fn function(&mut self) -> Parsed<Function<'a>> {
        // hole function: `signature` reads the signature, or finds that there is none
        let keyword = self.tokens.nearby(-1);
        let name = self.binder()?;
        let opener = self.expect("(", keyword)?;
        let parameters = self.arena.list(self.list(opener, ")", Self::binder)?);
        let signature = self.signature()?;
        self.expect(":", keyword)?;
        Ok(Function::new(name, parameters, signature, self.expression()?))
    }

    /// A name that is being bound, with its place.
    pub(super) fn binder(&mut self) -> Parsed<Binder<'a>> {
        Ok(Binder::new(self.tokens.peek().place, self.name()?))
    }

    fn operation(&self, operator: Operator, left: Expr<'a>, right: Expr<'a>) -> Kind<'a> {
        match operator {
            Operator::Or => Kind::Or(self.arena.node(left), self.arena.node(right)),
            Operator::And => Kind::And(self.arena.node(left), self.arena.node(right)),
            Operator::Prim(prim) => Kind::Prim(prim, self.arena.list([left, right])),
            Operator::Concatenate => {
                let between = Place { start: left.place.end, end: right.place.start, ..left.place };
                let callee = Expr::new(between, Kind::Var(Name::new(CONCATENATE)));
                callee.call(self.arena, [left, right]).kind
            }
        }
    }

    /// The node that starts at `start`, and ends with the last token that was taken.
    pub(super) fn finish(&self, start: Place, kind: Kind<'a>) -> Expr<'a> {
        Expr::new(self.tokens.since(start), kind)
    }
}
