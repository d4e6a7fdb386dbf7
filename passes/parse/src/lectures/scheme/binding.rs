//! The forms that bind names: `lambda`, `let`, `let*` and `letrec`.

use garter_ir::syntax::{Binder, Binding, Expr, Function, Kind, Signature};
use garter_ir::{Diagnostic, Map, Name};

use super::{Reader, expression::usage, literal::literal, names::under};
use crate::{Parsed, lectures::sexp::Sexp};

impl<'a> Reader<'a> {
    /// The parameters of a function, and its body in their scope.
    pub(super) fn function(
        &mut self,
        parameters: &Sexp,
        body: &Sexp,
    ) -> Parsed<(&'a [Binder<'a>], Expr<'a>)> {
        let outer = self.scope.mark();
        let mut binders = vec![];
        for parameter in parameters.list("a list of parameters")? {
            let (mut binder, type_) = self.declaration(parameter)?;
            if let Some(type_) = type_ {
                binder.annotation = Some(self.arena.node(self.type_(&type_)?));
            }
            self.scope.enter(&binder);
            binders.push(binder);
        }
        let body = self.expr(body)?;
        self.scope.restore(outer);
        Ok((self.arena.list(binders), body))
    }

    pub(super) fn let_form(
        &mut self,
        keyword: &str,
        bindings: &Sexp,
        body: &Sexp,
    ) -> Parsed<Kind<'a>> {
        let pairs = bindings.list("a list of bindings, as in `([x 1] [y 2])`")?.iter();
        let pairs = pairs.map(|binding| match &binding.items[..] {
            [name, value] => Ok((name, value)),
            _ => binding.expected("a binding, as the `[x 1]` in `(let ([x 1]) x)`"),
        });
        let pairs = pairs.collect::<Parsed<Vec<_>>>()?;
        let outer = self.scope.mark();
        let bindings = match keyword {
            _ if pairs.is_empty() => vec![],
            "let" => self.parallel(&pairs)?,
            "let*" => self.sequential(&pairs)?,
            _ => vec![self.recursive(&pairs)?],
        };
        let body = self.expr(body)?;
        self.scope.restore(outer);
        Ok(under(self.arena, bindings, body).kind)
    }

    fn sequential(&mut self, pairs: &[(&Sexp, &Sexp)]) -> Parsed<Vec<Binding<'a>>> {
        let bindings = pairs.iter().map(|(name, value)| {
            let (binder, value) = (self.binder(name)?, self.expr(value)?);
            self.scope.enter(&binder);
            Ok(Binding::Value(binder, value))
        });
        bindings.collect()
    }

    /// Syntax binds in sequence, so a name that a later value mentions gets a new spelling.
    fn parallel(&mut self, pairs: &[(&Sexp, &Sexp)]) -> Parsed<Vec<Binding<'a>>> {
        let mut read = vec![];
        for (name, value) in pairs {
            let (binder, value) = (self.binder(name)?, self.expr(value)?);
            read.push((binder, value, self.mentions(binder.name)));
        }
        distinct(read.iter().map(|(binder, ..)| *binder))?;
        let bindings = read.into_iter().map(|(binder, value, mentions)| {
            let mentioned_later = self.mentions(binder.name) > mentions;
            let name = if mentioned_later { self.fresh(binder.name) } else { binder.name };
            self.scope.add(binder.name, name, binder.place);
            Binding::Value(Binder { name, ..binder }, value)
        });
        Ok(bindings.collect())
    }

    /// The bindings of a `letrec` or a `val-rec`. Their names stay in scope.
    pub(super) fn recursive(&mut self, pairs: &[(&Sexp, &Sexp)]) -> Parsed<Binding<'a>> {
        let declared = pairs.iter().map(|(name, _)| self.declaration(name));
        let declared = declared.collect::<Parsed<Vec<_>>>()?;
        distinct(declared.iter().map(|(binder, _)| *binder))?;
        declared.iter().for_each(|(binder, _)| self.scope.enter(binder));
        let mut functions = vec![];
        for ((name, type_), (_, value)) in declared.into_iter().zip(pairs) {
            let outer = self.type_variables.mark();
            let (signature, lambda) = match type_ {
                Some(type_) => self.signature(&type_, value)?,
                None => (Signature::Inferred, *value),
            };
            let Some(("lambda", [parameters, body])) = lambda.form() else {
                self.expr(lambda)?;
                let message = "Type error: only a `lambda` can be defined recursively";
                return Err(Diagnostic::new(lambda.place, message).into());
            };
            let (parameters, body) = self.function(parameters, body)?;
            self.type_variables.restore(outer);
            functions.push(Function { name, parameters, signature, body });
        }
        Ok(Binding::Group(self.arena.list(functions)))
    }

    /// A name where it is bound.
    pub(super) fn binder(&self, sexp: &Sexp) -> Parsed<Binder<'a>> {
        match sexp.atom {
            Some(text) if usage(text, self.explicit()).is_some() || text == "type-lambda" => Err(
                Diagnostic::new(sexp.place, format!("keyword '{text}' cannot be an identifier"))
                    .into(),
            ),
            Some(text) if literal(text).is_none() => {
                Ok(Binder { place: self.place(sexp), name: Name::new(text), annotation: None })
            }
            _ => sexp.expected("a name"),
        }
    }

    /// A binding that evaluates `expr` and forgets the value.
    pub(super) fn discard(&mut self, expr: Expr<'a>) -> Binding<'a> {
        let name = self.fresh(Name::new("_"));
        Binding::Value(Binder { place: expr.place, name, annotation: None }, expr)
    }
}

/// Fails if two of the binders have one name.
fn distinct<'a>(binders: impl Iterator<Item = Binder<'a>>) -> Parsed<()> {
    let mut seen = Map::default();
    for Binder { name, place, .. } in binders {
        if let Some(first) = seen.insert(name, place) {
            let fault = Diagnostic::new(place, format!("Duplicate binding '{name}'"));
            return Err(fault
                .mark(place, "bound again here")
                .mark(first, "already bound here")
                .into());
        }
    }
    Ok(())
}
