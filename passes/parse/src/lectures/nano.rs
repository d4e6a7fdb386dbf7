//! Reads Nano.
//!
//! ```text
//! let add x y = x + y in add 1 2    =>    let add = lambda(x): lambda(y): x + y in add(1)(2)
//! ```
//!
//! Functions are curried. `:`, `==`, `/=`, `head` and `tail` are functions of the basis.

use garter_ir::syntax::{Binder, Binding, Expr, Function, Kind, Signature};
use garter_ir::{Arenas, Datum, Place, Prim};

use super::scheme::{Reader, under};
use crate::lexer::{Class, Lexicon, Token};
use crate::tokens::{Tokens, number};
use crate::{Parsed, faults::syntax_error};

pub const LEXICON: Lexicon = Lexicon {
    keywords: &["let", "in", "if", "then", "else", "True", "False"],
    symbols: &[
        "(", ")", "[", "]", ",", "\\", "λ", "->", "→", "+", "-", "*", "&&", "||", ":", "==", "=",
        "/=", "<=", "<", ">=", ">",
    ],
    line_comments: &["--", "#"],
    block_comment: Some(("{-", "-}")),
    name_signs: &['_', '\''],
    quotes: &[],
};

const COMPARISON: u8 = 1;
const CONS: u8 = 2;

/// How tightly an operator binds. Unlike in most languages, `&&` is tighter than `==`.
fn level(operator: &str) -> Option<u8> {
    match operator {
        "==" | "/=" | "<" | "<=" | ">" | ">=" => Some(COMPARISON),
        ":" => Some(CONS),
        "&&" | "||" => Some(3),
        "+" | "-" => Some(4),
        "*" => Some(5),
        _ => None,
    }
}

/// Reads a whole program: an expression, or definitions with commas between them.
pub fn program<'a>(names: Reader<'a>, text: &str) -> Parsed<Expr<'a>> {
    let tokens = Tokens::new(&LEXICON, text, 0)?.not_empty()?;
    let mut parser = Parser { arena: names.arena, tokens, names };
    match parser.definitions().and_then(|main| parser.tokens.end().map(|()| main)) {
        Ok(main) => Ok(parser.names.under_basis(main)),
        Err(mut fault) => {
            fault.hint = fault.hint.or_else(|| habit(&parser.tokens).map(String::from));
            Err(fault)
        }
    }
}

/// The cure for a habit from Haskell or OCaml, at the token where the parser is stuck.
fn habit(tokens: &Tokens) -> Option<&'static str> {
    Some(match (tokens.nearby(-1).text, tokens.peek().text) {
        (":", ":") => "no type is written in a program, and a list is built with one `:`",
        ("(", "+" | "*" | ":" | "==") => "an operator is no function: write `\\x y -> x + y`",
        (_, "-") => "there is no unary minus: write `0 - n`",
        (_, "!") | ("<", ">") => "unequal is written `/=`",
        (_, "/" | "%") => "the only arithmetic is `+`, `-` and `*`",
        (_, "=") if starts_a_later_line(tokens) => "put a comma between two definitions",
        (_, "=") => "to compare, write `==`; to name a value, write `let x = value in body`",
        (_, ".") => "a function is written `\\x -> body`, and a number has no decimal point",
        (_, ",") => "commas stand only in lists, such as `[1, 2]`: there are no tuples",
        (_, ";") => "each `let` binds one name, and the items of a list have commas between them",
        (_, "\"") => "there are no strings",
        _ => return None,
    })
}

/// Whether the names just read start a line, as those of a second definition would.
fn starts_a_later_line(tokens: &Tokens) -> bool {
    let mut names = (1..).map(|back| -back).take_while(|&at| tokens.nearby(at).is_word());
    names.any(|at| {
        tokens.nearby(at).place.start.column == 1 && !tokens.nearby(at - 1).text.is_empty()
    })
}

struct Parser<'a, 's> {
    arena: &'a Arenas<'a>,
    tokens: Tokens<'s>,
    names: Reader<'a>,
}

impl<'a> Parser<'a, '_> {
    /// `{definition ","} (definition [","] | expr)`. The last is the program's value.
    fn definitions(&mut self) -> Parsed<Expr<'a>> {
        let mut bindings = vec![];
        let is_definition = |tokens: &Tokens| {
            let after_words =
                (1..).map(|ahead| tokens.nearby(ahead)).find(|token| !token.is_word());
            tokens.peek().is_word() && after_words.is_some_and(|token| token.text == "=")
        };
        while is_definition(&self.tokens) {
            // `head = \xs -> head xs` speaks of the basis.
            let may_recur = !matches!(self.tokens.peek().text, "head" | "tail");
            let binding = self.definition(self.tokens.peek(), may_recur)?;
            bindings.push(binding);
            if self.tokens.eat(",") && self.tokens.peek().class != Class::End {
                continue;
            }
            let Binder { place, name, .. } = match binding {
                Binding::Value(_, value) if bindings.len() == 1 => return Ok(value),
                Binding::Value(binder, _) => binder,
                Binding::Group(group) => group[0].name,
            };
            return Ok(under(self.arena, bindings, Expr { place, kind: Kind::Var(name) }));
        }
        Ok(under(self.arena, bindings, self.expression()?))
    }

    fn expression(&mut self) -> Parsed<Expr<'a>> {
        self.binary(COMPARISON)
    }

    /// `application {operator application}`, with operators of level `loosest` or higher.
    fn binary(&mut self, loosest: u8) -> Parsed<Expr<'a>> {
        self.tokens.descend()?;
        let start = self.tokens.peek().place;
        let mut left = self.application()?;
        while let Some(tightness) = level(self.tokens.peek().text)
            && tightness >= loosest
        {
            let operator = self.tokens.advance();
            let right = self.binary(if tightness == CONS { CONS } else { tightness + 1 })?;
            left = self.operation(self.tokens.since(start), operator, left, right);
            if tightness == COMPARISON && level(self.tokens.peek().text) == Some(COMPARISON) {
                let fault = syntax_error(self.tokens.peek().place, "comparisons do not chain");
                let hint =
                    "`&&` and `||` bind tighter than comparisons: write `(a < b) && (b < c)`";
                return Err(fault.hint(hint).into());
            }
        }
        self.tokens.ascend();
        Ok(left)
    }

    fn operation(
        &mut self,
        place: Place,
        operator: Token,
        left: Expr<'a>,
        right: Expr<'a>,
    ) -> Expr<'a> {
        let operands = self.arena.list([left, right]);
        let kind = match operator.text {
            "&&" => Kind::And(&operands[0], &operands[1]),
            "||" => Kind::Or(&operands[0], &operands[1]),
            "+" => Kind::Prim(Prim::Add, operands),
            "-" => Kind::Prim(Prim::Subtract, operands),
            "*" => Kind::Prim(Prim::Multiply, operands),
            "<" => Kind::Prim(Prim::Less, operands),
            "<=" => Kind::Prim(Prim::LessEqual, operands),
            ">" => Kind::Prim(Prim::Greater, operands),
            ">=" => Kind::Prim(Prim::GreaterEqual, operands),
            predefined => {
                let kind = self.names.predefined(predefined, place);
                Kind::Call(self.arena.node(Expr { place: operator.place, kind }), operands)
            }
        };
        Expr { place, kind }
    }

    /// `atom {atom}`
    fn application(&mut self) -> Parsed<Expr<'a>> {
        let start = self.tokens.peek().place;
        let mut expr = self.atom()?;
        while starts_atom(self.tokens.peek()) {
            let kind = Kind::Call(self.arena.node(expr), self.arena.list([self.atom()?]));
            expr = Expr { place: self.tokens.since(start), kind };
        }
        Ok(expr)
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let token = self.tokens.peek();
        if !starts_atom(token) && !matches!(token.text, "let" | "if") {
            return Err(self.tokens.unexpected("an expression"));
        }
        self.tokens.advance();
        let kind = match token.text {
            "(" => {
                let inner = self.expression()?;
                return self.tokens.expect(")", token).map(|()| inner);
            }
            "[" => self.list(token)?,
            "let" => self.let_run(token)?,
            "if" => {
                let test = self.arena.node(self.expression()?);
                self.tokens.expect("then", token)?;
                let then = self.arena.node(self.expression()?);
                self.tokens.expect("else", token)?;
                Kind::If(test, then, self.arena.node(self.expression()?))
            }
            "\\" | "λ" if self.tokens.peek().is_word() => self.function(token, "->")?.kind,
            "\\" | "λ" => return Err(self.tokens.unexpected("a name")),
            "True" | "False" => Kind::Bool(token.text == "True"),
            digits if token.class == Class::Number => number(digits),
            name => self.names.variable(name, token.place),
        };
        Ok(Expr { place: self.tokens.since(token.place), kind })
    }

    /// `[expr {"," expr}] "]"`
    fn list(&mut self, opener: Token) -> Parsed<Kind<'a>> {
        let mut items = vec![];
        while if items.is_empty() { !self.tokens.at("]") } else { self.tokens.eat(",") } {
            items.push(self.expression()?);
        }
        let closer = self.tokens.peek().place;
        self.tokens.expect("]", opener)?;
        let (cons, mut list) = (
            Token { text: ":", ..opener },
            Expr { place: closer, kind: Kind::Datum(Datum::Empty) },
        );
        for item in items.into_iter().rev() {
            list = self.operation(item.place.to(closer), cons, item, list);
        }
        Ok(list.kind)
    }

    /// `{name} separator expr`, as one lambda for each name.
    fn function(&mut self, opener: Token, separator: &str) -> Parsed<Expr<'a>> {
        let outer = self.names.scope.mark();
        let mut parameters = vec![];
        while self.tokens.peek().is_word() {
            let binder = self.binder()?;
            self.names.scope.enter(&binder);
            parameters.push(binder);
        }
        if separator != "->" || !self.tokens.eat("→") {
            self.tokens.expect(separator, opener)?;
        }
        let body = self.expression()?;
        self.names.scope.restore(outer);
        Ok(parameters.into_iter().rfold(body, |body, binder| Expr {
            place: self.tokens.since(binder.place),
            kind: Kind::Lambda(self.arena.list([binder]), self.arena.node(body)),
        }))
    }

    /// `binding "in" {"let" binding "in"} expr`
    fn let_run(&mut self, first: Token) -> Parsed<Kind<'a>> {
        let outer = self.names.scope.mark();
        let mut bindings = vec![self.binding(first)?];
        while self.tokens.at("let") {
            let keyword = self.tokens.advance();
            bindings.push(self.binding(keyword)?);
        }
        let body = self.expression()?;
        self.names.scope.restore(outer);
        Ok(Kind::Let(self.arena.list(bindings), self.arena.node(body)))
    }

    /// `definition "in"`
    fn binding(&mut self, keyword: Token) -> Parsed<Binding<'a>> {
        let binding = self.definition(keyword, true)?;
        self.tokens.expect("in", keyword).map(|()| binding)
    }

    /// `name {name} "=" expr`. It is recursive if it binds a function that mentions the name.
    fn definition(&mut self, keyword: Token, may_recur: bool) -> Parsed<Binding<'a>> {
        let binder = self.binder()?;
        let first = (1..).map(|ahead| self.tokens.nearby(ahead).text).find(|text| *text != "(");
        let is_function = self.tokens.peek().is_word() || matches!(first, Some("\\" | "λ"));
        if is_function && may_recur {
            self.names.scope.enter(&binder);
        }
        let value = self.function(keyword, "=")?;
        let recursive = is_function && self.names.is_mentioned(binder.place);
        self.names.scope.enter(&binder);
        Ok(match value.kind {
            Kind::Lambda(parameters, body) if recursive => {
                let function = Function {
                    name: binder,
                    parameters,
                    signature: Signature::Inferred,
                    body: *body,
                };
                Binding::Group(self.arena.list([function]))
            }
            _ => Binding::Value(binder, value),
        })
    }

    fn binder(&mut self) -> Parsed<Binder<'a>> {
        let (place, name) = self.tokens.word()?;
        Ok(Binder { place, name, annotation: None })
    }
}

/// Whether an argument can start here. A `let` or an `if` cannot, so a missing `in` is noticed.
fn starts_atom(token: Token) -> bool {
    token.is_word()
        || token.class == Class::Number
        || matches!(token.text, "(" | "[" | "\\" | "λ" | "True" | "False")
}
