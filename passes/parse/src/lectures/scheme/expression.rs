//! The expressions of nano-ML and Typed uScheme.

use garter_ir::syntax::{Expr, Kind};
use garter_ir::{Datum, Name, Place, Prim};

use super::{Reader, names::under};
use crate::lectures::{basis::primitive, sexp::Sexp};
use crate::{Parsed, faults::syntax_error};

/// How the form that starts with `keyword` is written, if there is one.
pub fn usage(keyword: &str, explicit: bool) -> Option<&'static str> {
    Some(match (keyword, explicit) {
        ("quote", _) => "'datum",
        ("if", _) => "(if condition then else)",
        ("begin", _) => "(begin expression ...)",
        ("&&", _) => "(&& condition ...)",
        ("||", _) => "(|| condition ...)",
        ("lambda", false) => "(lambda (name ...) body)",
        ("lambda", true) => "(lambda ([name : type] ...) body)",
        ("let", _) => "(let ([name value] ...) body)",
        ("let*", _) => "(let* ([name value] ...) body)",
        ("letrec", false) => "(letrec ([name lambda] ...) body)",
        ("letrec", true) => "(letrec ([[name : type] lambda] ...) body)",
        ("type-lambda", true) => "(type-lambda ['a ...] body)",
        ("@", true) => "(@ expression type ...)",
        ("set", true) => "(set name value)",
        ("while", true) => "(while condition body)",
        ("val", _) => "(val name value)",
        ("val-rec", false) => "(val-rec name lambda)",
        ("val-rec", true) => "(val-rec [name : type] lambda)",
        ("define", false) => "(define name (parameter ...) body)",
        ("define", true) => "(define result-type name ([parameter : type] ...) body)",
        ("use", _) => "(use file)",
        ("check-expect", _) => "(check-expect expression expected)",
        ("check-assert", _) => "(check-assert condition)",
        ("check-error", _) => "(check-error expression)",
        ("check-type", _) => "(check-type expression type)",
        ("check-principal-type", _) => "(check-principal-type expression type)",
        ("check-type-error", _) => "(check-type-error definition)",
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    pub(super) fn expr(&mut self, sexp: &Sexp) -> Parsed<Expr<'a>> {
        self.blaming(sexp, self.place(sexp))
    }

    /// Reads an expression. If it names a basis function, that fails at `blame`.
    fn blaming(&mut self, sexp: &Sexp, blame: Place) -> Parsed<Expr<'a>> {
        let kind = match (sexp.atom, sexp.form()) {
            (Some(text), _) => self.atom(sexp, text, blame)?,
            (_, Some(("quote", [datum]))) => self.quoted(datum, self.place(sexp))?,
            (_, Some(("if", [test, then, otherwise]))) => {
                Kind::If(self.child(test)?, self.child(then)?, self.child(otherwise)?)
            }
            (_, Some(("begin", steps))) => self.begin(steps)?,
            (_, Some(("lambda", [parameters, body]))) => {
                let (parameters, body) = self.function(parameters, body)?;
                Kind::Lambda(parameters, self.arena.node(body))
            }
            (_, Some((keyword @ ("let" | "let*" | "letrec"), [bindings, body]))) => {
                self.let_form(keyword, bindings, body)?
            }
            (_, Some((keyword @ ("&&" | "||"), operands))) => self.junction(keyword, operands)?,
            (_, Some((keyword @ ("type-lambda" | "@" | "set" | "while"), _)))
                if self.explicit() =>
            {
                self.explicit_form(keyword, sexp, blame)?
            }
            (_, Some((word, operands))) if word.starts_with('%') && self.in_basis() => {
                self.primitive(sexp, word, operands)?
            }
            _ => self.call(sexp)?,
        };
        Ok(Expr { place: self.place(sexp), kind })
    }

    fn call(&mut self, sexp: &Sexp) -> Parsed<Kind<'a>> {
        let Some((callee, arguments)) = sexp.items.split_first() else {
            let fault = syntax_error(sexp.place, "a call needs a function");
            return Err(fault.hint("the empty list is written `'()`").into());
        };
        if let Some(keyword) = callee.atom {
            self.refuse_keyword(keyword, sexp)?;
        }
        let callee = self.blaming(callee, self.place(sexp))?;
        Ok(Kind::Call(self.arena.node(callee), self.children(arguments)?))
    }

    /// The forms that only Typed uScheme has.
    fn explicit_form(&mut self, keyword: &str, sexp: &Sexp, blame: Place) -> Parsed<Kind<'a>> {
        let (arena, place) = (self.arena, sexp.place);
        let node = |kind| arena.node(Expr { place, kind });
        // `set` and `while` cannot run, so each becomes an `if` that has its typing rule.
        let typed_alike = match (keyword, &sexp.items[1..]) {
            ("type-lambda", [variables, body]) => {
                let outer = self.type_variables.mark();
                let variables = self.bind_type_variables(variables)?;
                let body = self.child(body)?;
                self.type_variables.restore(outer);
                return Ok(Kind::TypeLambda(arena.list(variables), body));
            }
            ("@", [inner, types @ ..]) => {
                let inner = arena.node(self.blaming(inner, blame)?);
                let types: Parsed<Vec<_>> = types.iter().map(|type_| self.type_(type_)).collect();
                return Ok(Kind::TypeApply(inner, arena.list(types?)));
            }
            ("set", [name @ Sexp { atom: Some(_), .. }, value]) => {
                self.binder(name)?;
                Kind::If(node(Kind::Bool(true)), self.child(name)?, self.child(value)?)
            }
            ("while", [test, body]) => {
                let (test, unit) = (self.child(test)?, node(Kind::Datum(Datum::Unit)));
                let body = self.expr(body)?;
                Kind::If(test, arena.node(under(arena, vec![self.discard(body)], *unit)), unit)
            }
            _ => return self.call(sexp),
        };
        self.mutation.get_or_insert(place);
        let refusal = node(Kind::Call(node(self.predefined("%mutate", place)), &[]));
        Ok(Kind::Let(arena.list([self.discard(*refusal)]), node(typed_alike)))
    }

    fn begin(&mut self, steps: &[Sexp]) -> Parsed<Kind<'a>> {
        let Some((last, before)) = self.children(steps)?.split_last() else {
            return Ok(Kind::Datum(Datum::Unit));
        };
        Ok(under(self.arena, before.iter().map(|step| self.discard(*step)).collect(), *last).kind)
    }

    /// `(&& e ...)` and `(|| e ...)`, which stop early.
    fn junction(&mut self, keyword: &str, operands: &[Sexp]) -> Parsed<Kind<'a>> {
        let join = if keyword == "&&" { Kind::And } else { Kind::Or };
        let mut operands = self.children(operands)?.iter().rev();
        let Some(mut rest) = operands.next() else { return Ok(Kind::Bool(keyword == "&&")) };
        for first in operands {
            rest = self
                .arena
                .node(Expr { place: first.place.to(rest.place), kind: join(first, rest) });
        }
        Ok(rest.kind)
    }

    /// `(%Add x y)`, `(%fail some words)` or the call of a private function, in a basis.
    fn primitive(&mut self, sexp: &Sexp, word: &str, operands: &[Sexp]) -> Parsed<Kind<'a>> {
        let (prim, operands) = match primitive(word) {
            Some(prim) => (prim, self.children(operands)?),
            None if word == "%fail" => {
                let words: Vec<_> = operands.iter().filter_map(|word| word.atom).collect();
                let kind = Kind::Datum(Datum::Symbol(Name::new(&words.join(" "))));
                (Prim::Fail, self.arena.list([Expr { place: self.place(sexp), kind }]))
            }
            None => return self.call(sexp),
        };
        if prim.can_fail() || prim == Prim::Fail {
            self.note_failure();
        }
        Ok(Kind::Prim(prim, operands))
    }

    /// Fails if `word` is a keyword, for then `sexp` is not written as it has to be.
    pub(super) fn refuse_keyword(&self, word: &str, sexp: &Sexp) -> Parsed<()> {
        let fault = match usage(word, self.explicit()) {
            Some(usage) => {
                let top_level = matches!(word, "val" | "val-rec" | "define" | "use")
                    || word.starts_with("check-");
                let place = if top_level { ", and stands only at the top level" } else { "" };
                syntax_error(sexp.place, format!("`{word}` is written {usage}{place}"))
            }
            None if word == "type-lambda" => {
                syntax_error(sexp.place, "nano-ML has no `type-lambda`")
                    .hint("for Typed uScheme, end the file's name in `.tus`")
            }
            None => return Ok(()),
        };
        Err(fault.into())
    }

    fn child(&mut self, sexp: &Sexp) -> Parsed<&'a Expr<'a>> {
        Ok(self.arena.node(self.expr(sexp)?))
    }

    fn children(&mut self, sexps: &[Sexp]) -> Parsed<&'a [Expr<'a>]> {
        let exprs: Parsed<Vec<_>> = sexps.iter().map(|sexp| self.expr(sexp)).collect();
        Ok(self.arena.list(exprs?))
    }
}
