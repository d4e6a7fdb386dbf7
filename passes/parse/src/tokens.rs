//! A parser's view of the tokens: look at the next one, take it, and tell how far it has come.

use garter_ir::syntax::{Kind, MAX_DEPTH};
use garter_ir::{Diagnostic, MAX_INT, Name, Place};

use crate::Parsed;
use crate::faults::{self, too_deep, too_long};
use crate::lexer::{Class, Lexicon, Token, lex};

/// The most tokens that one source may have.
pub const MAX_TOKENS: usize = 4_000_000;

/// The tokens of one source, and a position among them.
pub struct Tokens<'s> {
    /// The last one is [`Class::End`].
    all: Vec<Token<'s>>,
    next: usize,
    /// How deep the parser has recursed: see [`Self::descend`].
    depth: usize,
}

impl<'s> Tokens<'s> {
    /// Cuts `text`, which is the header's source number `source`, into tokens.
    pub fn new(lexicon: &'static Lexicon, text: &'s str, source: u32) -> Parsed<Self> {
        let mut all = vec![];
        for token in lex(lexicon, text, source) {
            if all.len() == MAX_TOKENS {
                return Err(too_long(token.place));
            }
            all.push(token);
            // No parser gets past a stray. To go on would be slow, too: each unclosed `/*` searches
            // the rest of the text for its end.
            if token.class == Class::Stray {
                break;
            }
        }
        let last = all.last().map_or(Place { source, ..Place::START }, |token| token.place);
        all.push(Token { class: Class::End, text: "", place: Place { start: last.end, ..last } });
        Ok(Tokens { all, next: 0, depth: 0 })
    }

    /// Goes back to the first token.
    pub fn rewind(&mut self) {
        (self.next, self.depth) = (0, 0);
    }

    /// The next token.
    pub fn peek(&self) -> Token<'s> {
        self.all[self.next]
    }

    /// The token at `offset` from the next one: 1 follows it, and -1 is the last that was taken.
    /// Where there is none, the end.
    pub fn nearby(&self, offset: isize) -> Token<'s> {
        let token = self.next.checked_add_signed(offset).and_then(|index| self.all.get(index));
        *token.unwrap_or(&self.all[self.all.len() - 1])
    }

    /// Takes the next token. The end can be taken any number of times.
    pub fn advance(&mut self) -> Token<'s> {
        let token = self.peek();
        self.next += usize::from(token.class != Class::End);
        token
    }

    /// The first token that is `text`, wherever it stands.
    pub fn find(&self, text: &str) -> Option<Token<'s>> {
        self.all.iter().copied().find(|token| token.text == text)
    }

    /// Whether the next token is `text`.
    pub fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    /// Takes the next token if it is `text`, and says whether it was.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.next += usize::from(found);
        found
    }

    /// Takes the token `text`, which what starts with `opener` needs next. Garter's parser has an
    /// `expect` of its own, which knows more of what beginners write.
    pub fn expect(&mut self, text: &str, opener: Token) -> Parsed<()> {
        if self.eat(text) {
            return Ok(());
        }
        let label = format!("this `{}` has no `{text}`", opener.text);
        let fault = self.unexpected(&format!("`{text}`"));
        Err(Box::new(fault.clone().mark(fault.place, "").mark(opener.place, label)))
    }

    /// Takes a word that is not reserved.
    pub fn word(&mut self) -> Parsed<(Place, Name)> {
        if !self.peek().is_word() {
            return Err(self.unexpected("a name"));
        }
        let token = self.advance();
        Ok((token.place, Name::new(token.text)))
    }

    /// Makes sure that there is a token at all.
    pub fn not_empty(self) -> Parsed<Self> {
        if self.all.len() > 1 { Ok(self) } else { Err(faults::empty(self.peek().place).into()) }
    }

    /// Makes sure that no token is left.
    pub fn end(&self) -> Parsed<()> {
        if self.peek().class == Class::End {
            Ok(())
        } else {
            Err(self.unexpected("the end of the text"))
        }
    }

    /// The fault of a next token that is not what is `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        let found = self.peek();
        if found.text == "{-" {
            let fault = faults::syntax_error(found.place, "this comment is never closed");
            return Box::new(fault.hint("end it with `-}`"));
        }
        Box::new(faults::look_alike(found).unwrap_or_else(|| faults::expected(wanted, found)))
    }

    /// The place from `start` to the last token that was taken.
    pub fn since(&self, start: Place) -> Place {
        start.to(self.nearby(-1).place)
    }

    /// Notes that the parser recurses, and refuses before the stack would run out.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        let fits = self.depth <= MAX_DEPTH && !garter_ir::stack::is_short();
        if fits { Ok(()) } else { Err(too_deep(self.peek().place)) }
    }

    /// Undoes [`Self::descend`].
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}

/// An integer literal. One that is too large is left for `label` to report.
pub fn number<'a>(digits: &str) -> Kind<'a> {
    match digits.parse() {
        Ok(value) if (-MAX_INT - 1..=MAX_INT).contains(&value) => Kind::Int(value),
        _ => Kind::TooLarge(Name::new(digits)),
    }
}
