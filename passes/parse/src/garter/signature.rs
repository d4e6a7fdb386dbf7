//! The grammar of signatures and types.

use garter_ir::Name;
use garter_ir::syntax::Signature;
use garter_ir::types::Type;

use super::{Parser, Wanted, mistakes};
use crate::{Parsed, lexer::Class};

impl<'a> Parser<'a, '_> {
    /// `[("::" | "as") scheme]`
    pub(super) fn signature(&mut self) -> Parsed<Signature<'a>> {
        let signed = match self.tokens.peek().text {
            "::" => Signature::Checked,
            "as" => Signature::Trusted,
            _ => return Ok(Signature::Inferred),
        };
        self.tokens.advance();
        let start = self.tokens.peek().place;
        let scheme = self.scheme()?;
        Ok(signed(self.tokens.since(start), self.arena.node(scheme)))
    }

    /// `["forall" [name {"," name}] "."] type`
    pub(super) fn scheme(&mut self) -> Parsed<Type<'a>> {
        // hole scheme: without variables there is no `Forall`
        let keyword = self.tokens.peek();
        let variables =
            if self.tokens.eat("forall") { self.list(keyword, ".", Self::name)? } else { vec![] };
        Ok(Type::forall(self.arena, &variables, self.type_()?))
    }

    /// A type without `forall`. Types nest apart from expressions, so depth is counted here too.
    pub(super) fn type_(&mut self) -> Parsed<Type<'a>> {
        // hole type_: choose by the class of the next token
        self.tokens.descend()?;
        let token = self.tokens.peek();
        let type_ = match token.class {
            Class::Name => Type::Var(self.name()?),
            Class::Capitalized => self.constructed()?,
            _ if token.text == "(" => self.bracketed_type()?,
            _ if self.tokens.eat("Int") => Type::Int,
            _ if self.tokens.eat("Bool") => Type::Bool,
            _ => return self.unexpected(Wanted::Type),
        };
        self.tokens.ascend();
        Ok(type_)
    }

    /// `Ctor ["[" [type {"," type}] "]"]`
    fn constructed(&mut self) -> Parsed<Type<'a>> {
        // hole constructed: the name, and perhaps a `list` of types
        let name = Name::new(self.tokens.advance().text);
        let opener = self.tokens.peek();
        let arguments =
            if self.tokens.eat("[") { self.list(opener, "]", Self::type_)? } else { vec![] };
        Ok(Type::Ctor(name, self.arena.list(arguments)))
    }

    /// A function, a pair or a type in brackets. Only what follows the `)` tells them apart.
    fn bracketed_type(&mut self) -> Parsed<Type<'a>> {
        // hole bracketed_type: read the `list`, and then look for `=>`
        let opener = self.tokens.advance();
        let parts = self.arena.list(self.list(opener, ")", Self::type_)?);
        if self.tokens.eat("=>") {
            return Ok(Type::Function(parts, self.arena.node(self.type_()?)));
        }
        match parts {
            [inner] => Ok(*inner),
            [first, second] => Ok(Type::Pair(first, second)),
            _ if parts.is_empty() || matches!(self.tokens.peek().text, "->" | "→" | "⇒") => {
                self.unexpected(Wanted::Token("=>", opener))
            }
            _ => Err(mistakes::not_a_pair(self.tokens.since(opener.place), parts.len())),
        }
    }
}
