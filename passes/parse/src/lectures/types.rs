//! Reads the notations for types that are neither Garter's nor S-expressions.
//!
//! | notation | example |
//! |---|---|
//! | Nano | `forall a . [a] -> Int` |
//! | Slides | `∀α. α list × int → int` |
//! | Lambda | `∀α. (α → Bool) → Unit` |
//! | Prolog | `foo(X, baz)` |

use garter_ir::{Arenas, Name, Notation, types::Type};

use super::constructed;
use crate::lexer::{Class, Lexicon, Token};
use crate::{Parsed, scope::Scope, tokens::Tokens};

const NANO: Lexicon = Lexicon {
    keywords: &["forall"],
    symbols: &["(", ")", "[", "]", ",", ".", "->"],
    line_comments: &[],
    block_comment: None,
    name_signs: &['_', '\''],
    quotes: &[],
};

const MATHEMATICS: Lexicon =
    Lexicon { symbols: &["(", ")", ",", ".", "->", "→", "∀", "×", "*", "'"], ..NANO };

/// Reads a text that is one type. Its variables may be free.
pub fn lone_type<'a>(arena: &'a Arenas<'a>, notation: Notation, text: &str) -> Parsed<Type<'a>> {
    let lexicon = if notation == Notation::Nano { &NANO } else { &MATHEMATICS };
    let (tokens, bound) = (&mut Tokens::new(lexicon, text, 0)?, &mut Scope::default());
    let mut parser = TypeParser { arena, notation, tokens, bound };
    let type_ = if notation == Notation::Prolog { parser.prolog()? } else { parser.type_()? };
    tokens.end()?;
    Ok(type_)
}

pub struct TypeParser<'a, 's, 'p> {
    pub arena: &'a Arenas<'a>,
    pub notation: Notation,
    pub tokens: &'p mut Tokens<'s>,
    /// The variables in scope. A capitalized name is a constructor unless it is among them.
    pub bound: &'p mut Scope,
}

impl<'a> TypeParser<'a, '_, '_> {
    /// `forall variables type | parameters ["→" type]`
    pub fn type_(&mut self) -> Parsed<Type<'a>> {
        self.tokens.descend()?;
        let first = self.tokens.peek();
        let type_ = if self.tokens.eat("forall") || self.tokens.eat("∀") {
            self.scheme(first)?
        } else {
            let from = self.parameters()?;
            match (self.tokens.eat("->") || self.tokens.eat("→"), &from[..]) {
                (true, _) => Type::Function(self.arena.list(from), self.arena.node(self.type_()?)),
                (false, [only]) => *only,
                (false, _) => return Err(self.tokens.unexpected("`→`")),
            }
        };
        self.tokens.ascend();
        Ok(type_)
    }

    fn scheme(&mut self, keyword: Token) -> Parsed<Type<'a>> {
        let outer = self.bound.mark();
        let mut variables = self.variables(keyword)?;
        // Nano has only schemes, so `forall a . forall b . t` is one of two variables.
        while self.notation == Notation::Nano && self.tokens.eat("forall") {
            variables.extend(self.variables(keyword)?);
        }
        let body = self.type_()?;
        self.bound.restore(outer);
        Ok(match self.notation {
            Notation::Lambda => variables
                .into_iter()
                .rfold(body, |body, name| Type::forall(self.arena, &[name], body)),
            _ => Type::forall(self.arena, &variables, body),
        })
    }

    /// `{name [","]} "."`. The names stay in scope.
    pub fn variables(&mut self, keyword: Token) -> Parsed<Vec<Name>> {
        let mut variables = vec![];
        while !self.tokens.at(".") || variables.is_empty() && self.notation == Notation::Lambda {
            if !variables.is_empty() && !self.tokens.peek().is_word() && !self.tokens.at("'") {
                break;
            }
            self.tokens.descend()?;
            let name = self.name()?;
            self.bound.add(name, name, keyword.place);
            variables.push(name);
            self.tokens.eat(",");
        }
        variables.iter().for_each(|_| self.tokens.ascend());
        self.tokens.expect(".", keyword)?;
        Ok(variables)
    }

    /// What may stand left of an arrow. Only the slides have more than one type there, or none.
    fn parameters(&mut self) -> Parsed<Vec<Type<'a>>> {
        if self.notation != Notation::Slides {
            return Ok(vec![self.prefixed()?]);
        }
        if self.tokens.nearby(1).text == ")" && self.tokens.eat("(") && self.tokens.eat(")") {
            return Ok(vec![]);
        }
        let mut parameters = vec![self.suffixed()?];
        while self.tokens.eat("×") || self.tokens.eat("*") {
            parameters.push(self.suffixed()?);
        }
        Ok(parameters)
    }

    /// `atom {atom}`, where the first is a constructor: `Tree a`.
    fn prefixed(&mut self) -> Parsed<Type<'a>> {
        let head = self.atom()?;
        let Type::Ctor(name, []) = head else { return Ok(head) };
        let mut arguments = vec![];
        while name != Name::new("Unit") && (self.tokens.peek().is_word() || self.tokens.at("(")) {
            arguments.push(self.atom()?);
        }
        Ok(Type::Ctor(name, self.arena.list(arguments)))
    }

    /// `atom {"list"}`
    fn suffixed(&mut self) -> Parsed<Type<'a>> {
        let (mut type_, mut depth) = (self.atom()?, 0);
        while self.tokens.eat("list") {
            self.tokens.descend()?;
            (type_, depth) = (constructed(self.arena, "List", [type_]), depth + 1);
        }
        (0..depth).for_each(|_| self.tokens.ascend());
        Ok(type_)
    }

    fn atom(&mut self) -> Parsed<Type<'a>> {
        let (arena, token) = (self.arena, self.tokens.peek());
        let slides = self.notation == Notation::Slides;
        if self.tokens.eat("(") {
            return self.bracketed(token);
        }
        if self.notation == Notation::Nano && self.tokens.eat("[") {
            let element = self.type_()?;
            return self.tokens.expect("]", token).map(|()| constructed(arena, "List", [element]));
        }
        let starts_name =
            if slides { token.class == Class::Name || token.text == "'" } else { token.is_word() };
        if !starts_name {
            return Err(self.tokens.unexpected("a type"));
        }
        let name = self.name()?;
        Ok(match (token.text, slides) {
            _ if self.bound.resolve(name).is_some() => Type::Var(name),
            ("Int", false) | ("int", true) => Type::Int,
            ("Bool", false) | ("bool", true) => Type::Bool,
            ("sym", true) => constructed(arena, "Symbol", []),
            ("unit", true) => constructed(arena, "Unit", []),
            _ if token.class == Class::Capitalized => Type::Ctor(name, &[]),
            _ => Type::Var(name),
        })
    }

    /// `type ")" | type "," type ")"`. The slides write `pair` after the second.
    fn bracketed(&mut self, opener: Token) -> Parsed<Type<'a>> {
        if self.notation == Notation::Lambda && self.tokens.eat(")") {
            return Ok(constructed(self.arena, "Unit", []));
        }
        let first = self.type_()?;
        let second = if self.notation != Notation::Lambda && self.tokens.eat(",") {
            Some(self.type_()?)
        } else {
            None
        };
        self.tokens.expect(")", opener)?;
        let Some(second) = second else { return Ok(first) };
        if self.notation == Notation::Slides {
            self.tokens.expect("pair", opener)?;
        }
        Ok(Type::Pair(self.arena.node(first), self.arena.node(second)))
    }

    /// A word. On the slides a variable may have nano-ML's quote before it.
    fn name(&mut self) -> Parsed<Name> {
        let quoted = self.notation == Notation::Slides && self.tokens.eat("'");
        let (_, name) = self.tokens.word()?;
        Ok(if quoted { Name::new(&format!("'{name}")) } else { name })
    }

    /// `Variable | constant ["(" term {"," term} ")"]`
    fn prolog(&mut self) -> Parsed<Type<'a>> {
        let token = self.tokens.peek();
        if !token.is_word() && token.class != Class::Number {
            return Err(self.tokens.unexpected("a term"));
        }
        let name = Name::new(self.tokens.advance().text);
        if token.class == Class::Capitalized || token.text.starts_with('_') {
            return Ok(Type::Var(name));
        }
        let (opener, mut children) = (self.tokens.peek(), vec![]);
        self.tokens.descend()?;
        while self.tokens.eat(if children.is_empty() { "(" } else { "," }) {
            children.push(self.prolog()?);
        }
        self.tokens.ascend();
        if !children.is_empty() {
            self.tokens.expect(")", opener)?;
        }
        Ok(Type::Ctor(name, self.arena.list(children)))
    }
}
