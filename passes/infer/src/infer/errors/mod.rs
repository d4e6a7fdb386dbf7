//! Type errors.

use garter_ir::core::{Expr, Function};
use garter_ir::types::{Namer, Type};
use garter_ir::{Diagnostic, Name};

use super::inferrer::Inferrer;
use super::{Constraint, Failure, Step};

impl<'a> Inferrer<'a> {
    pub(super) fn report_failure(&mut self, constraint: Constraint<'a>, failure: Failure<'a>) {
        let mut namer = Namer::new(self.arena, self.language.notation(), &[]);
        let mut show = |type_| namer.show(self.subst.apply(type_));
        let message = match failure {
            Failure::Clash(Type::Function(expected, _), Type::Function(found, _)) => {
                format!(
                    "arity mismatch: expected {} arguments, found {}",
                    expected.len(),
                    found.len()
                )
            }
            Failure::Clash(left, right) => {
                format!("cannot unify {} and {}", show(left), show(right))
            }
            Failure::Occurs(name, type_) => {
                format!("occurs check fails: {} occurs in {}", show(Type::Var(name)), show(type_))
            }
        };
        self.errors
            .push(Diagnostic::new(constraint.site.place(), format!("Type error: {message}")));
        self.stopped = true;
    }

    pub(super) fn report_malformed(&mut self, function: &'a Function<'a>, _: Type<'a>) -> Type<'a> {
        self.refuse(Diagnostic::new(
            function.name.place,
            "Type error: malformed function signature",
        ));
        self.predefined(Name::new("_"))
    }

    pub(super) fn report_mismatch(&mut self, function: &'a Function<'a>, _: Type<'a>) {
        self.refuse(Diagnostic::new(
            function.name.place,
            "Type error: mismatched function signature",
        ));
    }

    pub(super) fn report_annotation(
        &mut self,
        whole: &'a Expr<'a>,
        _: &'a Expr<'a>,
        _: Type<'a>,
        _: Type<'a>,
    ) {
        self.refuse(Diagnostic::new(whole.place, "Type error: mismatched annotation"));
    }

    pub(super) fn refuse(&mut self, error: Diagnostic) {
        if !self.stopped {
            self.report(Step::Refuse(error.clone()));
            self.errors.push(error);
        }
    }
}
