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
//! `data.rs` and `pattern.rs` add data types. All build Surface, which without those is Syntax.
//! A rule that is stuck says only what it wanted, and `mistakes/` makes the message.

mod data;
mod expression;
mod mistakes;
mod pattern;
mod signature;

use garter_ir::surface::{Expr, Kind, Program, Text};
use garter_ir::{Arenas, Name, Place, syntax, types::Type};

use crate::lexer::{Class, Lexicon, Token, lex};
use crate::tokens::Tokens;
use crate::{Parsed, faults};
use mistakes::Wanted;

pub const LEXICON: Lexicon = Lexicon {
    keywords: &[
        "if", "else", "true", "false", "let", "in", "add1", "sub1", "print", "def", "lambda", "as",
        "forall", "Int", "Bool", "isNum", "isBool",
    ],
    // `->` is no part of Garter, but is worth a message of its own.
    symbols: &[
        "(", ")", ",", "==", "=>", "=", "::", ":", "++", "+", "->", "-", "*", "/", "%", "[", "]",
        "<=", "<", ">=", ">", "!=", "!", "&&", "||", "|", "...", ".",
    ],
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    name_signs: &['_'],
    quotes: &['"', '\''],
};

/// How much of Garter is read. A text is in the first of these in which it parses.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// What Syntax has.
    Core,
    /// Also types, patterns, lists, strings and imports. `match` is still a name.
    Data,
    DataAndMatch,
}

/// Reads a whole program that has only the forms of Syntax.
pub fn program<'a>(arena: &'a Arenas<'a>, text: &str) -> Parsed<syntax::Expr<'a>> {
    Ok(as_syntax(arena, Parser::new(arena, text, 0)?.program(Dialect::Core)?).main)
}

/// A program of [`Dialect::Core`] as Syntax.
pub fn as_syntax<'a>(arena: &'a Arenas<'a>, program: Program<'a>) -> syntax::Program<'a> {
    program.to_syntax(arena).expect("that dialect has only the forms of Syntax")
}

/// Reads any program, which is the header's source number `source`.
pub fn surface<'a>(
    arena: &'a Arenas<'a>,
    text: &str,
    source: u32,
) -> Parsed<(Program<'a>, Dialect)> {
    let mut parser = Parser::new(arena, text, source)?;
    let mut read = |dialect| parser.program(dialect).map(|program| (program, dialect));
    read(Dialect::Core).or_else(|_| read(Dialect::Data)).or_else(|as_name| {
        // The reading that gets further is likelier the one that was meant.
        let further = |as_keyword: Box<garter_ir::Diagnostic>| {
            if as_keyword.place.start >= as_name.place.start { as_keyword } else { as_name }
        };
        read(Dialect::DataAndMatch).map_err(further)
    })
}

/// Reads a file that is imported. A bracket ends the outermost chain, but leaves no node, so here
/// an empty chain goes before it.
pub fn imported<'a>(arena: &'a Arenas<'a>, text: &str, source: u32) -> Parsed<Program<'a>> {
    let mut main = surface(arena, text, source)?.0.main;
    if lex(&LEXICON, text, source).next().is_some_and(|first| first.text == "(") {
        main = Expr::new(main.place, Kind::Let(&[], arena.node(main)));
    }
    Ok(Program::new(main))
}

/// The place and the path of each `import` in a text, which need not parse.
pub fn imports(text: &str, source: u32) -> Vec<(Place, Text)> {
    let mut tokens =
        lex(&LEXICON, text, source).take_while(|it| it.class != Class::Stray).peekable();
    let mut imports = vec![];
    while let Some(keyword) = tokens.find(|token| token.text == "import") {
        if let Some(path) = tokens.next_if(|token| token.class == Class::Quoted) {
            imports.extend(data::string(path).map(|text| (keyword.place.to(path.place), text)));
        }
    }
    imports
}

/// Reads a lone type or scheme.
pub fn scheme<'a>(arena: &'a Arenas<'a>, text: &str) -> Parsed<Type<'a>> {
    let mut parser = Parser::new(arena, text, 0)?;
    let scheme = parser.scheme()?;
    parser.tokens.end()?;
    Ok(scheme)
}

/// An integer literal. One that is too large is left for `label` to report.
fn number<'a>(digits: &str) -> Kind<'a> {
    match crate::tokens::number(digits) {
        syntax::Kind::Int(value) => Kind::Int(value),
        _ => Kind::TooLarge(Name::new(digits)),
    }
}

struct Parser<'a, 's> {
    arena: &'a Arenas<'a>,
    tokens: Tokens<'s>,
    dialect: Dialect,
}

impl<'a, 's> Parser<'a, 's> {
    fn new(arena: &'a Arenas<'a>, text: &'s str, source: u32) -> Parsed<Self> {
        Ok(Parser { arena, tokens: Tokens::new(&LEXICON, text, source)?, dialect: Dialect::Core })
    }

    /// Reads all the tokens, from the first.
    fn program(&mut self, dialect: Dialect) -> Parsed<Program<'a>> {
        self.dialect = dialect;
        self.tokens.rewind();
        let program = Program::new(self.expression()?);
        self.end()?;
        if let (Dialect::Core, Some(operator)) = (dialect, self.tokens.find("++")) {
            return Err(Box::new(faults::expected("an operator on numbers", operator)));
        }
        // A long sum is read by a loop, but is a deep tree all the same.
        program.too_deep().map_or(Ok(program), |place| Err(faults::too_deep(place)))
    }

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
