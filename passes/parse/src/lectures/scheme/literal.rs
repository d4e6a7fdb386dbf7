//! Atoms and quoted data. A quoted list is built by calls of `cons`.

use garter_ir::syntax::{Expr, Kind};
use garter_ir::{Datum, Diagnostic, Name, Place, types::Type};

use super::Reader;
use crate::lectures::{constructed, sexp::Sexp};
use crate::{Parsed, faults::syntax_error, tokens::number};

/// Each level of a quoted list has a type as deep as itself, so their cost is quadratic.
const MAX_QUOTED_DEPTH: usize = 200;

/// The integer or the boolean that `text` spells.
pub fn literal<'a>(text: &str) -> Option<Kind<'a>> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    match text {
        "#t" | "#f" => Some(Kind::Bool(text == "#t")),
        _ if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) => None,
        _ => Some(number(text.trim_start_matches('+'))),
    }
}

impl<'a> Reader<'a> {
    /// A literal or a name.
    pub(super) fn atom(&mut self, sexp: &Sexp, text: &str, blame: Place) -> Parsed<Kind<'a>> {
        self.refuse_keyword(text, sexp)?;
        if text.starts_with('"') {
            let fault = syntax_error(sexp.place, "there are no strings");
            return Err(fault.hint("a symbol is written `'name`").into());
        }
        Ok(literal(text).unwrap_or_else(|| self.variable(text, blame)))
    }

    /// The value of `'datum`, which is written at `place`.
    pub(super) fn quoted(&mut self, datum: &Sexp, place: Place) -> Parsed<Kind<'a>> {
        if datum.atom.is_none() && datum.items.is_empty() {
            return Ok(Kind::Datum(Datum::Empty));
        }
        if depth(datum) > MAX_QUOTED_DEPTH {
            let message =
                format!("this list is nested too deeply: the limit is {MAX_QUOTED_DEPTH} levels");
            return Err(Diagnostic::new(place, message).into());
        }
        let type_ = self.explicit().then(|| self.datum_type(datum).0);
        Ok(self.datum(datum, place, type_).kind)
    }

    /// Builds a datum. Where types are written, `type_` is the one that it should have.
    fn datum(&mut self, datum: &Sexp, place: Place, type_: Option<Type<'a>>) -> Expr<'a> {
        let arena = self.arena;
        if let Some(text) = datum.atom {
            let symbol = || Kind::Datum(Datum::Symbol(Name::new(text)));
            return Expr { place, kind: literal(text).unwrap_or_else(symbol) };
        }
        let element = type_.map(|type_| match type_ {
            Type::Ctor(_, [element]) => *element,
            // A list among atoms is an error, which the checker will find whatever is put here.
            other => other,
        });
        let instance = |kind| match element {
            Some(element) => {
                let kind = Kind::TypeApply(arena.node(Expr { place, kind }), arena.list([element]));
                Expr { place, kind }
            }
            None => Expr { place, kind },
        };
        let mut list = instance(Kind::Datum(Datum::Empty));
        for item in datum.items.iter().rev() {
            let cons = arena.node(instance(self.predefined("cons", place)));
            let item = self.datum(item, self.place(item), element);
            list = Expr { place, kind: Kind::Call(cons, arena.list([item, list])) };
        }
        list
    }

    /// The type of a datum, and whether an atom settles it. An empty list is taken to hold units.
    fn datum_type(&self, datum: &Sexp) -> (Type<'a>, bool) {
        match datum.atom.map(literal) {
            Some(Some(Kind::Bool(_))) => (Type::Bool, true),
            Some(Some(_)) => (Type::Int, true),
            Some(None) => (constructed(self.arena, "Symbol", []), true),
            None => {
                let items = datum.items.iter().map(|item| self.datum_type(item));
                let best =
                    items.reduce(|first, other| if !first.1 && other.1 { other } else { first });
                let (element, settled) =
                    best.unwrap_or((constructed(self.arena, "Unit", []), false));
                (constructed(self.arena, "List", [element]), settled)
            }
        }
    }
}

fn depth(datum: &Sexp) -> usize {
    datum.items.iter().map(|item| 1 + depth(item)).max().unwrap_or(0)
}
