//! Reads S-expressions: atoms, and lists in round or square brackets. `'x` is `(quote x)`.

use garter_ir::{Place, syntax::MAX_DEPTH};

use crate::Parsed;
use crate::faults::{look_alike, syntax_error, too_deep, too_long};
use crate::lexer::{Class, Scanner, Token, length_while};
use crate::tokens::MAX_TOKENS;

/// An S-expression and its place.
#[derive(Clone, Debug)]
pub struct Sexp<'s> {
    pub place: Place,
    /// The text of an atom. A list has none.
    pub atom: Option<&'s str>,
    /// The items of a list.
    pub items: Vec<Sexp<'s>>,
}

impl<'s> Sexp<'s> {
    /// The atom that this list starts with, and the items after it.
    pub fn form(&self) -> Option<(&'s str, &[Sexp<'s>])> {
        let (head, rest) = self.items.split_first()?;
        Some((head.atom?, rest))
    }

    /// The items of this list. It is a fault if this is an atom and not `what` was wanted.
    pub fn list(&self, what: &str) -> Parsed<&[Sexp<'s>]> {
        if self.atom.is_some() { self.expected(what) } else { Ok(&self.items) }
    }

    /// The fault of this not being `what` was wanted.
    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let found = self.atom.map(|atom| format!(" but found `{atom}`")).unwrap_or_default();
        Err(Box::new(syntax_error(self.place, format!("expected {what}{found}"))))
    }
}

/// All the S-expressions of `text`, which is the header's source number `source`.
pub fn read(text: &str, source: u32) -> Parsed<Vec<Sexp<'_>>> {
    let mut reader = Reader { scanner: Scanner::new(text, source), tokens: 0 };
    let mut all = vec![];
    while let Some(token) = reader.token()? {
        all.push(reader.sexp(token, 1)?);
    }
    Ok(all)
}

/// The brackets, quotes and atoms of `text`, however they nest.
pub fn tokens(text: &str, source: u32) -> Vec<(Place, &str)> {
    let mut reader = Reader { scanner: Scanner::new(text, source), tokens: 0 };
    let tokens = std::iter::from_fn(|| reader.token().transpose()).take(MAX_TOKENS);
    tokens.map(|token| token.map_or_else(|it| (it.place, "?"), |it| (it.place, it.text))).collect()
}

struct Reader<'s> {
    scanner: Scanner<'s>,
    tokens: usize,
}

impl<'s> Reader<'s> {
    /// The S-expression that starts with `first`.
    fn sexp(&mut self, first: Token<'s>, depth: usize) -> Parsed<Sexp<'s>> {
        let atom = |text| Sexp { place: first.place, atom: Some(text), items: vec![] };
        match first.text {
            _ if depth > MAX_DEPTH || garter_ir::stack::is_short() => Err(too_deep(first.place)),
            "(" => self.items(first, ")", depth),
            "[" => self.items(first, "]", depth),
            ")" | "]" => {
                Err(syntax_error(first.place, format!("this `{}` closes nothing", first.text))
                    .into())
            }
            "'" => {
                let nothing = || syntax_error(first.place, "nothing follows this quote");
                let next = self.token()?.ok_or_else(nothing)?;
                let quoted = self.sexp(next, depth + 1)?;
                let place = first.place.to(quoted.place);
                Ok(Sexp { place, atom: None, items: vec![atom("quote"), quoted] })
            }
            text => Ok(atom(text)),
        }
    }

    /// The rest of the list that `opener` starts.
    fn items(&mut self, opener: Token, closer: &str, depth: usize) -> Parsed<Sexp<'s>> {
        let mut items = vec![];
        loop {
            let Some(token) = self.token()? else {
                let fault =
                    syntax_error(opener.place, format!("this `{}` is not closed", opener.text));
                return Err(fault.hint(format!("add the missing `{closer}`")).into());
            };
            if token.text == closer {
                items.shrink_to_fit();
                return Ok(Sexp { place: opener.place.to(token.place), atom: None, items });
            }
            if matches!(token.text, ")" | "]") {
                let fault = syntax_error(
                    token.place,
                    format!("expected `{closer}` but found `{}`", token.text),
                );
                return Err(fault.mark(token.place, "").mark(opener.place, "opened here").into());
            }
            items.push(self.sexp(token, depth + 1)?);
        }
    }

    /// The next bracket, quote or atom.
    fn token(&mut self) -> Parsed<Option<Token<'s>>> {
        loop {
            let rest = self.scanner.rest;
            let length = match rest.chars().next() {
                None => return Ok(None),
                Some(';') => length_while(rest, |character| character != '\n'),
                Some(blank) if blank.is_whitespace() => blank.len_utf8(),
                Some('(' | ')' | '[' | ']' | '\'') => return self.take(1).map(Some),
                Some(_) => {
                    let inside = |next: char| !next.is_whitespace() && !"()[];".contains(next);
                    return self.take(length_while(rest, inside)).map(Some);
                }
            };
            self.scanner.take(length);
        }
    }

    fn take(&mut self, length: usize) -> Parsed<Token<'s>> {
        let (text, place) = self.scanner.take(length);
        self.tokens += 1;
        if self.tokens > MAX_TOKENS {
            return Err(too_long(place));
        }
        // Nearly anything is an atom, but `’a` and `–1` are surely slips.
        let token = Token { class: Class::Stray, text, place };
        match look_alike(token) {
            Some(fault) if text != "×" => Err(fault.into()),
            _ => Ok(Token { class: Class::Symbol, ..token }),
        }
    }
}
