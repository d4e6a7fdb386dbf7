//! Binds the names of a pattern that is known to fit.
//!
//! ```text
//!                           let side = if v is A: 1 else: 2,
//! A(x) | B(_, x)     =>         x = if side == 1: v.0 else: v.1
//! ```

use garter_ir::surface::{Binder, Binding, Case, Expr, Form, Kind, Pattern};
use garter_ir::{Map, Name, Prim};

use super::Decider;
use crate::head::Test;

/// Names, each with the way to its part of the value.
type Paths<'a> = Vec<(Binder<'a>, Expr<'a>)>;

impl<'a> Decider<'a, '_> {
    /// `code`, with the names of the case's pattern in scope.
    pub(super) fn with_names(
        &mut self,
        case: &'a Case<'a>,
        value: Expr<'a>,
        code: Expr<'a>,
    ) -> Expr<'a> {
        let (mut steps, mut paths) = (vec![], vec![]);
        self.paths(&case.pattern, value, None, &mut steps, &mut paths);
        steps.extend(paths.into_iter().map(|(binder, path)| Binding::Value(binder, path)));
        code.under(self.arena, steps)
    }

    /// Adds the `paths` of a pattern's names, and the `steps` that they share. Inside a `|`, the
    /// value is there only if `when` holds.
    fn paths(
        &mut self,
        pattern: &'a Pattern<'a>,
        value: Expr<'a>,
        when: Option<Expr<'a>>,
        steps: &mut Vec<Binding<'a>>,
        paths: &mut Paths<'a>,
    ) {
        // hole paths: the pattern's own `binder` is `value`, and each part's names are in its `field`
        paths.extend(pattern.binder().map(|binder| (binder, Expr::new(binder.place, value.kind))));
        match (pattern.form, Test::of(pattern)) {
            (Form::As(inner, _), _) => self.paths(inner, value, when, steps, paths),
            (_, Test::Nothing) => {}
            (_, Test::Or(sides)) => self.either(sides, value, when, steps, paths),
            (_, Test::Head(head, fields)) => {
                let (steps_before, paths_before) = (steps.len(), paths.len());
                // The steps all run first, so none may take a part that is not sure to be there.
                let is_shared = when.is_none() && !fields.is_empty();
                let (step, value) = if is_shared { self.as_variable(value) } else { (None, value) };
                steps.extend(step);
                for (index, field) in fields.into_iter().enumerate() {
                    self.paths(field, self.field(head, index, value), when, steps, paths);
                }
                // A pattern with no names needs no steps.
                if paths.len() == paths_before {
                    steps.truncate(steps_before);
                }
            }
        }
    }

    /// Finds out again which side of a `|` fits, and takes each name from there.
    fn either(
        &mut self,
        sides: &'a [Pattern<'a>],
        value: Expr<'a>,
        when: Option<Expr<'a>>,
        steps: &mut Vec<Binding<'a>>,
        paths: &mut Paths<'a>,
    ) {
        // hole either: bind the `number` of the side that fits, and choose each name's path by it
        if sides[0].binders().is_empty() {
            return;
        }
        let tree = self.tests(value, sides.iter()).without_failure();
        let mut number = self.number(tree);
        if let Some(when) = when {
            number = self.branch(when, number, self.expr(Kind::Int(0)));
        }
        let (step, side) = self.bind(Name::new("side"), number);
        steps.push(step);

        // From the last side to the first, each puts its paths in front of the others'.
        let (mut found, mut later) = (vec![], Map::<Name, Expr>::default());
        for (index, pattern) in sides.iter().enumerate().rev() {
            let is_this = self.compare(Prim::Equal, side, index as i64 + 1);
            found.clear();
            self.paths(pattern, value, Some(is_this), steps, &mut found);
            for (binder, path) in &mut found {
                if let Some(&other) = later.get(&binder.name) {
                    *path = self.branch(is_this, *path, other);
                }
                later.insert(binder.name, *path);
            }
        }
        paths.extend(found);
    }
}
