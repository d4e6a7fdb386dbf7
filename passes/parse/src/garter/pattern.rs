//! The grammar of patterns.

use garter_ir::Name;
use garter_ir::surface::{Binding, Form, Kind, Pattern};

use super::data::{character, string};
use super::{Dialect, Parser, Wanted, mistakes, number};
use crate::{Parsed, faults, lexer::Class};

impl<'a> Parser<'a, '_> {
    /// `pattern "=" expr`, unless what comes next is a plain name.
    pub(super) fn pattern_binding(&mut self) -> Parsed<Option<Binding<'a>>> {
        let (first, second) = (self.tokens.peek(), self.tokens.nearby(1));
        let is_pattern = match first.class {
            Class::Name => matches!(second.text, "as" | "|"),
            Class::Number | Class::Quoted | Class::Capitalized => true,
            _ => matches!(first.text, "(" | "[" | "-" | "true" | "false"),
        };
        if self.dialect == Dialect::Core || !is_pattern {
            return Ok(None);
        }
        let pattern = self.pattern()?;
        self.expect("=", first)?;
        Ok(Some(Binding::Pattern(pattern, self.expression()?)))
    }

    /// `simple {"|" simple} {"as" name}`
    pub(super) fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        self.tokens.descend()?;
        let start = self.tokens.peek().place;
        let mut sides = vec![self.simple_pattern()?];
        while self.tokens.eat("|") {
            sides.push(self.simple_pattern()?);
        }
        let mut pattern = match sides[..] {
            [only] => only,
            _ => Pattern::new(self.tokens.since(start), Form::Or(self.arena.list(sides))),
        };
        while self.tokens.eat("as") {
            let binder = self.binder()?;
            if binder.name != Name::new("_") {
                let form = Form::As(self.arena.node(pattern), binder);
                pattern = Pattern::new(self.tokens.since(start), form);
            }
        }
        self.tokens.ascend();
        Ok(pattern)
    }

    /// A name, a literal, a constructor with its fields, or something in brackets.
    fn simple_pattern(&mut self) -> Parsed<Pattern<'a>> {
        let token = self.tokens.peek();
        let form = match (token.class, token.text) {
            _ if self.tokens.eat("_") => Form::Any,
            _ if self.tokens.eat("true") => Form::Bool(true),
            _ if self.tokens.eat("false") => Form::Bool(false),
            _ if self.tokens.eat("-") => Form::Int(-self.natural()?),
            (Class::Number, _) => Form::Int(self.natural()?),
            (Class::Name, _) => Form::Name(self.name()?),
            (Class::Quoted, text) if text.starts_with('"') => {
                Form::String(string(self.tokens.advance())?)
            }
            (Class::Quoted, _) => Form::Int(character(self.tokens.advance())?),
            (Class::Capitalized, _) => {
                let name = self.capitalized()?.name;
                let fields = self.one_or_more("(", ")", Self::pattern)?;
                Form::Constructor(name, self.arena.list(fields))
            }
            (_, "[") => {
                let (elements, rest) = self.elements(Self::pattern)?;
                Form::List(self.arena.list(elements), rest.map(|rest| self.arena.node(rest)))
            }
            _ if self.tokens.eat("(") => {
                match self.arena.list(self.list(token, ")", Self::pattern)?) {
                    [inner] => return Ok(*inner),
                    [first, second] => Form::Pair(first, second),
                    other => {
                        return Err(mistakes::not_a_pair(
                            self.tokens.since(token.place),
                            other.len(),
                        ));
                    }
                }
            }
            _ => return self.unexpected(Wanted::Pattern),
        };
        Ok(Pattern::new(self.tokens.since(token.place), form))
    }

    fn natural(&mut self) -> Parsed<i64> {
        if self.tokens.peek().class != Class::Number {
            return self.unexpected(Wanted::Pattern);
        }
        let token = self.tokens.advance();
        match number(token.text) {
            Kind::Int(value) => Ok(value),
            _ => Err(Box::new(faults::too_large(token.place, Name::new(token.text)))),
        }
    }
}
