//! Reads Garter by recursive descent, with one function for each rule of the grammar.
//!
//! ```text
//! let x = 1 in              Let([Value(x, 1),
//! def f(y): y in      =>         Group([f(y): y])],
//! f(x) + 2 * 3                  Add(Call(f, [x]), Multiply(2, 3)))
//! ```
//!
//! A run of `let`s and `def`s becomes one `Let`, so a long program is not a deep tree. A node's
//! place runs from its first token to its last. Brackets that only group belong to the parent.
//!
//! The rules are in `expression.rs` and `signature.rs`, and this file has the steps that they share.
//! A rule that is stuck says only what it wanted, and `mistakes/` makes the message.

mod expression;
mod mistakes;
mod signature;

use garter_ir::syntax::Expr;
use garter_ir::{Arenas, Name, types::Type};

use crate::Parsed;
use crate::lexer::{Class, Lexicon, Token};
use crate::tokens::Tokens;
use mistakes::Wanted;

const LEXICON: Lexicon = Lexicon {
    keywords: &[
        "if", "else", "true", "false", "let", "in", "add1", "sub1", "print", "def", "lambda", "as",
        "forall", "Int", "Bool", "isNum", "isBool",
    ],
    // `->` is no part of Garter, but is worth a message of its own.
    symbols: &[
        "(", ")", ",", "==", "=>", "=", "::", ":", "+", "->", "-", "*", "/", "%", "[", "]", "<=",
        "<", ">=", ">", "!=", "!", "&&", "||", ".",
    ],
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    name_signs: &['_'],
};

/// Reads a whole program.
pub fn program<'a>(arena: &'a Arenas<'a>, text: &str) -> Parsed<Expr<'a>> {
    let mut parser = Parser { arena, tokens: Tokens::new(&LEXICON, text, 0)? };
    let main = parser.expression()?;
    parser.end()?;
    Ok(main)
}

/// Reads a lone type or scheme.
pub fn scheme<'a>(arena: &'a Arenas<'a>, text: &str) -> Parsed<Type<'a>> {
    let mut parser = Parser { arena, tokens: Tokens::new(&LEXICON, text, 0)? };
    let scheme = parser.scheme()?;
    parser.tokens.end()?;
    Ok(scheme)
}

struct Parser<'a, 's> {
    arena: &'a Arenas<'a>,
    tokens: Tokens<'s>,
}

impl<'s> Parser<'_, 's> {
    /// Takes the token `text`, which the construct that starts with `opener` needs next.
    fn expect(&mut self, text: &'static str, opener: Token<'s>) -> Parsed<Token<'s>> {
        if !self.tokens.at(text) {
            return self.unexpected(Wanted::Token(text, opener));
        }
        Ok(self.tokens.advance())
    }

    /// Takes a name.
    fn name(&mut self) -> Parsed<Name> {
        if self.tokens.peek().class != Class::Name {
            return self.unexpected(Wanted::Name);
        }
        Ok(Name::new(self.tokens.advance().text))
    }

    /// Reads `[item {"," item}]` and then `closer`. The `opener` has been taken.
    fn list<T>(
        &mut self,
        opener: Token<'s>,
        closer: &'static str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![];
        if !self.tokens.at(closer) && self.tokens.peek().class != Class::End {
            items.push(item(self)?);
            while self.tokens.eat(",") {
                items.push(item(self)?);
            }
        }
        self.expect(closer, opener)?;
        Ok(items)
    }

    /// Makes sure that no token is left.
    fn end(&self) -> Parsed<()> {
        if self.tokens.peek().class == Class::End { Ok(()) } else { self.unexpected(Wanted::End) }
    }

    /// Fails at the next token.
    fn unexpected<T>(&self, wanted: Wanted<'s>) -> Parsed<T> {
        Err(mistakes::unexpected(&self.tokens, wanted))
    }
}
