//! Reads the λ-calculi: untyped, simply typed, System F and let-polymorphic are one grammar.
//!
//! ```text
//! term ::= "λ" binder {binder} "." term | "Λ" name {name} "." term
//!        | "let" name {name} "=" term "in" term | "if" term "then" term "else" term
//!        | term ":" type | term "+" term | term term | term "[" type "]"
//!        | name | integer | "True" | "False" | "()" | "(" term ")"
//! binder ::= name [":" type] | "(" name ":" type ")"
//! ```

use garter_ir::syntax::{Binder, Binding, Expr, Kind};
use garter_ir::{Arenas, Datum, Name, Notation, Place, Prim};

use super::types::TypeParser;
use crate::lexer::{Class, Lexicon, Token};
use crate::tokens::{Tokens, number};
use crate::{Parsed, scope::Scope};

pub const LEXICON: Lexicon = Lexicon {
    keywords: &["let", "in", "if", "then", "else", "forall"],
    symbols: &["(", ")", "[", "]", ".", "\\", "λ", "/\\", "Λ", "∀", "->", "→", "+", "=", ":", ","],
    line_comments: &["--"],
    block_comment: None,
    name_signs: &['_', '\'', '′'],
    quotes: &[],
};

/// Reads a whole term.
pub fn program<'a>(arena: &'a Arenas<'a>, text: &str) -> Parsed<Expr<'a>> {
    let tokens = Tokens::new(&LEXICON, text, 0)?.not_empty()?;
    let mut parser =
        Parser { arena, tokens, scope: Scope::default(), type_variables: Scope::default() };
    let main = parser.annotated()?;
    parser.tokens.end()?;
    Ok(main)
}

struct Parser<'a, 's> {
    arena: &'a Arenas<'a>,
    tokens: Tokens<'s>,
    /// Church's booleans may be bound to `True` and `False`, which are constants otherwise.
    scope: Scope,
    type_variables: Scope,
}

impl<'a, 's> Parser<'a, 's> {
    /// `application {"+" application}`
    fn term(&mut self) -> Parsed<Expr<'a>> {
        self.tokens.descend()?;
        let start = self.tokens.peek().place;
        let mut term = self.application()?;
        while self.tokens.eat("+") {
            let operands = self.arena.list([term, self.application()?]);
            term = self.finish(start, Kind::Prim(Prim::Add, operands));
        }
        self.tokens.ascend();
        Ok(term)
    }

    /// `term [":" type]`, where something closes it, so that the type is that of the whole term.
    fn annotated(&mut self) -> Parsed<Expr<'a>> {
        let start = self.tokens.peek().place;
        let term = self.term()?;
        if !self.tokens.eat(":") {
            return Ok(term);
        }
        let type_ = self.arena.node(self.types().type_()?);
        Ok(self.finish(start, Kind::Annotate(self.arena.node(term), type_)))
    }

    /// `atom {atom | "[" type "]"}`
    fn application(&mut self) -> Parsed<Expr<'a>> {
        let start = self.tokens.peek().place;
        let mut term = self.atom()?;
        loop {
            let next = self.tokens.peek();
            let kind = if self.tokens.eat("[") {
                let type_ = self.types().type_()?;
                self.tokens.expect("]", next)?;
                Kind::TypeApply(self.arena.node(term), self.arena.list([type_]))
            } else if starts_atom(next) {
                Kind::Call(self.arena.node(term), self.arena.list([self.atom()?]))
            } else {
                return Ok(term);
            };
            term = self.finish(start, kind);
        }
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let token = self.tokens.peek();
        if !starts_atom(token) && !matches!(token.text, "let" | "if") {
            return Err(self.tokens.unexpected("a term"));
        }
        self.tokens.advance();
        let kind = match token.text {
            "(" if self.tokens.eat(")") => Kind::Datum(Datum::Unit),
            "(" => {
                let inner = self.annotated()?;
                return self.tokens.expect(")", token).map(|()| inner);
            }
            "λ" | "\\" => {
                let first = self.binder()?;
                self.abstraction(vec![first], token, ".")?.kind
            }
            "Λ" | "/\\" => self.type_abstraction(token)?,
            "let" => self.let_run(token)?,
            "if" => self.conditional(token)?,
            "True" | "False" if self.scope.resolve(Name::new(token.text)).is_none() => {
                Kind::Bool(token.text == "True")
            }
            digits if token.class == Class::Number => number(digits),
            name => Kind::Var(Name::new(name)),
        };
        Ok(self.finish(token.place, kind))
    }

    /// `{binder} separator term`, after the `binders` already read, as one λ for each.
    fn abstraction(
        &mut self,
        mut binders: Vec<Binder<'a>>,
        opener: Token,
        separator: &str,
    ) -> Parsed<Expr<'a>> {
        while self.tokens.peek().is_word() || self.tokens.at("(") {
            binders.push(self.binder()?);
        }
        if separator != "." || !self.tokens.eat("->") {
            self.tokens.expect(separator, opener)?;
        }
        let outer = self.scope.mark();
        binders.iter().for_each(|binder| self.scope.enter(binder));
        let body = if separator == "=" { self.annotated()? } else { self.term()? };
        self.scope.restore(outer);
        Ok(binders.into_iter().rfold(body, |body, binder| {
            self.finish(
                binder.place,
                Kind::Lambda(self.arena.list([binder]), self.arena.node(body)),
            )
        }))
    }

    fn type_abstraction(&mut self, opener: Token) -> Parsed<Kind<'a>> {
        let outer = self.type_variables.mark();
        let variables = self.types().variables(opener)?;
        let body = self.term()?;
        self.type_variables.restore(outer);
        let abstraction = variables.into_iter().rfold(body, |body, variable| {
            self.finish(
                opener.place,
                Kind::TypeLambda(self.arena.list([variable]), self.arena.node(body)),
            )
        });
        Ok(abstraction.kind)
    }

    fn let_run(&mut self, mut keyword: Token<'s>) -> Parsed<Kind<'a>> {
        let (outer, mut bindings) = (self.scope.mark(), vec![]);
        loop {
            let mut binder = self.binder()?;
            let mut value = self.abstraction(vec![], keyword, "=")?;
            if let Some(type_) = binder.annotation.take() {
                value.kind = Kind::Annotate(self.arena.node(value), type_);
            }
            self.tokens.expect("in", keyword)?;
            self.scope.enter(&binder);
            bindings.push(Binding::Value(binder, value));
            keyword = self.tokens.peek();
            if !self.tokens.eat("let") {
                break;
            }
        }
        let body = self.term()?;
        self.scope.restore(outer);
        Ok(Kind::Let(self.arena.list(bindings), self.arena.node(body)))
    }

    fn conditional(&mut self, keyword: Token) -> Parsed<Kind<'a>> {
        let mut part = |closer| {
            let term = self.term()?;
            self.tokens.expect(closer, keyword).map(|()| self.arena.node(term))
        };
        Ok(Kind::If(part("then")?, part("else")?, self.arena.node(self.term()?)))
    }

    fn binder(&mut self) -> Parsed<Binder<'a>> {
        let opener = self.tokens.peek();
        let bracketed = self.tokens.eat("(");
        let (place, name) = self.tokens.word()?;
        let annotation =
            if self.tokens.eat(":") { Some(self.arena.node(self.types().type_()?)) } else { None };
        if bracketed {
            self.tokens.expect(")", opener)?;
        }
        Ok(Binder { place, name, annotation })
    }

    fn types(&mut self) -> TypeParser<'a, 's, '_> {
        TypeParser {
            arena: self.arena,
            notation: Notation::Lambda,
            tokens: &mut self.tokens,
            bound: &mut self.type_variables,
        }
    }

    fn finish(&self, start: Place, kind: Kind<'a>) -> Expr<'a> {
        Expr { place: self.tokens.since(start), kind }
    }
}

fn starts_atom(token: Token) -> bool {
    token.is_word()
        || token.class == Class::Number
        || matches!(token.text, "(" | "λ" | "\\" | "Λ" | "/\\")
}
