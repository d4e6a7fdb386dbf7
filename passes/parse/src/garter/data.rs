//! The grammar of declared types, `match`, lists, strings and imports.
//!
//! None of their words is reserved. `type` and `import` are told by the token after them, and
//! `case` and `end` by standing after an expression, where no name can.

use garter_ir::surface::{Binder, Binding, Case, Declaration, Expr, Kind, Text, Variant};
use garter_ir::{Name, Place, types::Type};

use super::{Dialect, Parser, Wanted, mistakes};
use crate::Parsed;
use crate::lexer::{Class, Token};

impl<'a, 's> Parser<'a, 's> {
    /// Whether a `type` or an `import` comes next.
    pub(super) fn at_declaration(&self) -> bool {
        let words = (self.tokens.peek().text, self.tokens.nearby(1).class);
        self.dialect != Dialect::Core
            && matches!(words, ("type", Class::Capitalized) | ("import", Class::Quoted))
    }

    /// `"type" declaration {"and" declaration} | "import" string`
    pub(super) fn declaration(&mut self, is_outermost: bool) -> Parsed<Binding<'a>> {
        let keyword = self.tokens.advance();
        if !is_outermost {
            return Err(mistakes::not_outermost(keyword));
        }
        if keyword.text == "import" {
            let path = string(self.tokens.advance())?;
            return Ok(Binding::Import(self.tokens.since(keyword.place), path));
        }
        let mut group = vec![self.declared_type(keyword)?];
        while self.tokens.eat("and") {
            group.push(self.declared_type(keyword)?);
        }
        Ok(Binding::Types(self.arena.list(group)))
    }

    /// `Ctor ["[" name {"," name} "]"] "=" ["|"] variant {"|" variant}`
    fn declared_type(&mut self, keyword: Token<'s>) -> Parsed<Declaration<'a>> {
        let name = self.capitalized()?;
        let parameters = self.one_or_more("[", "]", Self::binder)?;
        self.expect("=", keyword)?;
        self.tokens.eat("|");
        let mut variants = vec![self.variant()?];
        while self.tokens.eat("|") {
            variants.push(self.variant()?);
        }
        Ok(Declaration::new(name, self.arena.list(parameters), self.arena.list(variants)))
    }

    /// `Ctor ["(" type {"," type} ")"]`
    fn variant(&mut self) -> Parsed<Variant<'a>> {
        let name = self.capitalized()?;
        Ok(Variant::new(name, self.arena.list(self.one_or_more("(", ")", Self::field_type)?)))
    }

    fn field_type(&mut self) -> Parsed<(Place, Type<'a>)> {
        let start = self.tokens.peek().place;
        let type_ = self.type_()?;
        Ok((self.tokens.since(start), type_))
    }

    /// A string, a character, a constructor, a list or a match, if one comes next.
    pub(super) fn data_atom(&mut self) -> Parsed<Option<Expr<'a>>> {
        let token = self.tokens.peek();
        let kind = match (token.class, token.text) {
            _ if self.dialect == Dialect::Core => return Ok(None),
            (Class::Quoted, text) if text.starts_with('"') => {
                Kind::String(string(self.tokens.advance())?)
            }
            (Class::Quoted, _) => Kind::Int(character(self.tokens.advance())?),
            (Class::Capitalized, _) => Kind::Constructor(self.capitalized()?.name),
            (_, "[") => {
                let (elements, rest) = self.elements(Self::expression)?;
                Kind::List(self.arena.list(elements), rest.map(|rest| self.arena.node(rest)))
            }
            (_, "match") if self.dialect == Dialect::DataAndMatch => self.match_()?,
            _ => return Ok(None),
        };
        Ok(Some(self.finish(token.place, kind)))
    }

    /// `"match" expr ":" case {case} "end"`
    fn match_(&mut self) -> Parsed<Kind<'a>> {
        let keyword = self.tokens.advance();
        let value = self.arena.node(self.expression()?);
        self.expect(":", keyword)?;
        let mut cases = vec![self.case(keyword)?];
        while self.tokens.at("case") {
            cases.push(self.case(keyword)?);
        }
        self.expect("end", keyword)?;
        Ok(Kind::Match(value, self.arena.list(cases)))
    }

    /// `"case" pattern ["if" expr] ":" expr`
    fn case(&mut self, opener: Token<'s>) -> Parsed<Case<'a>> {
        let keyword = self.expect("case", opener)?;
        let pattern = self.pattern()?;
        let guard = if self.tokens.eat("if") { Some(self.expression()?) } else { None };
        self.expect(":", keyword)?;
        Ok(Case::new(pattern, guard, self.expression()?))
    }

    /// `"[" [item {"," item} ["," "..." item] [","]] "]"`
    pub(super) fn elements<T>(
        &mut self,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<(Vec<T>, Option<T>)> {
        let opener = self.tokens.advance();
        let (mut items, mut rest) = (vec![], None);
        while rest.is_none() && !self.tokens.at("]") && self.tokens.peek().class != Class::End {
            match !items.is_empty() && self.tokens.eat("...") {
                true => rest = Some(item(self)?),
                false => items.push(item(self)?),
            }
            if !self.tokens.eat(",") {
                break;
            }
        }
        self.expect("]", opener)?;
        Ok((items, rest))
    }

    /// `[opener item {"," item} closer]`
    pub(super) fn one_or_more<T>(
        &mut self,
        opener: &str,
        closer: &'static str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (name, first) = (self.tokens.nearby(-1), self.tokens.peek());
        if !self.tokens.eat(opener) {
            return Ok(vec![]);
        }
        let items = self.list(first, closer, item)?;
        if items.is_empty() {
            return Err(mistakes::empty_brackets(name, self.tokens.since(first.place)));
        }
        Ok(items)
    }

    /// The name of a type or a constructor.
    pub(super) fn capitalized(&mut self) -> Parsed<Binder<'a>> {
        if self.tokens.peek().class != Class::Capitalized {
            return self.unexpected(Wanted::Capitalized);
        }
        let token = self.tokens.advance();
        Ok(Binder::new(token.place, Name::new(token.text)))
    }
}

/// The text of a literal in double quotes.
pub(super) fn string(token: Token) -> Parsed<Text> {
    if !token.text.starts_with('"') {
        return Err(mistakes::not_one_character(token));
    }
    inside(token).parse().map_err(|fault| mistakes::bad_escape(token, &fault))
}

/// The number of a literal in single quotes.
pub(super) fn character(token: Token) -> Parsed<i64> {
    let text = if inside(token) == "\\'" { "'" } else { inside(token) };
    let text: Text = text.parse().map_err(|fault| mistakes::bad_escape(token, &fault))?;
    let character: char = text.value().parse().map_err(|_| mistakes::not_one_character(token))?;
    Ok(u32::from(character).into())
}

fn inside(token: Token<'_>) -> &str {
    &token.text[1..token.text.len() - 1]
}
