//! The messages about signatures and annotations.

use garter_ir::core::{Expr, Function};
use garter_ir::types::Type;
use garter_ir::{Diagnostic, Mark, Name, Place};

use super::origin::Holder;
use super::words::{Words, add_mark, count, signature_place};
use crate::infer::annotations::type_arguments;
use crate::infer::inferrer::Inferrer;
use crate::infer::{Past, Site, free_variables};

/// Causes are looked for among so many variables of a signature.
const VARIABLES_TRIED: usize = 100;

impl<'a> Inferrer<'a> {
    /// Reports a signature that does not have the shape of its `def`.
    pub(in crate::infer) fn report_malformed(&mut self, function: &Function, scheme: Type<'a>) {
        if self.settings.rehearsal {
            return;
        }
        let (place, name) = (signature_place(function), function.name.name.stem());
        let has = function.parameters.len();
        let (label, hint) = match scheme.quantified().1 {
            Type::Function([Type::Pair(..)], _) if has == 2 => (
                "this takes 1 pair".into(),
                Some("`((a, b)) => c` takes one pair, and `(a, b) => c` takes two arguments"),
            ),
            Type::Function(types, _) => {
                (format!("this takes {}", count(types.len(), "argument")), None)
            }
            _ => (
                "this is not a function type".into(),
                Some("a signature is the type of the whole function, as in `(Int) => Bool`"),
            ),
        };
        let error = Diagnostic::new(place, "Type error: malformed function signature")
            .mark(place, label)
            .mark(function.name.place, format!("`{name}` has {}", count(has, "parameter")));
        self.refuse(Diagnostic { hint: hint.map(String::from), ..error });
        self.notes.in_doubt.insert(function.name.name);
    }

    /// Reports a signature that promises more than its body gives.
    pub(in crate::infer) fn report_mismatch(&mut self, function: &Function, scheme: Type<'a>) {
        if let Some(&instance) = self.notes.functions.get(&function.name.name) {
            let places = (signature_place(function), function.body.place);
            self.report_too_general("function signature", places, scheme, instance);
        }
    }

    /// The same for `(inner : scheme)`, which was checked at `instance`.
    pub(in crate::infer) fn report_annotation(
        &mut self,
        (whole, inner): (&Expr, &Expr),
        scheme: Type<'a>,
        instance: Type<'a>,
    ) {
        self.report_too_general("annotation", (whole.place, inner.place), scheme, instance);
    }

    fn report_too_general(
        &mut self,
        what: &str,
        (place, body): (Place, Place),
        scheme: Type<'a>,
        instance: Type<'a>,
    ) {
        let is_quiet = self.stopped || self.settings.rehearsal;
        if is_quiet || self.errors.iter().any(|error| body.holds(error.place)) {
            return;
        }
        if self.trial.is_some() {
            return self.refuse(Diagnostic::new(place, what));
        }
        let written = scheme.quantified().0.iter().copied();
        let stand_ins = written.zip(type_arguments(&self.subst, scheme, instance));
        let stand_ins: Vec<(Name, Type)> = stand_ins.take(VARIABLES_TRIED).collect();
        // Each written name is kept for its own variable, whether or not that is still unknown.
        let names = stand_ins.iter().map(|&(name, type_)| match self.subst.head(type_) {
            Type::Var(variable) => (variable, name),
            _ => (name, name),
        });
        let words = Words::new(self, &names.collect::<Vec<_>>());

        let mut error = Diagnostic::new(place, format!("Type error: mismatched {what}"));
        let cause = (0..stand_ins.len()).find_map(|index| self.cause(&words, &stand_ins[..=index]));
        if let Some((variable, promise, mark)) = cause {
            error = error.mark(place, promise);
            mark.into_iter().for_each(|mark| add_mark(&mut error, mark));
            error.hint = match variable.to_string().as_str() {
                "int" | "integer" => Some(format!("`{variable}` is a type variable: write `Int`")),
                "bool" | "boolean" => {
                    Some(format!("`{variable}` is a type variable: write `Bool`"))
                }
                _ => None,
            };
        }
        let error = error.note(format!("the code has the type {}", words.show(instance)));
        self.refuse(error);
    }

    /// Why the last of `stand_ins` is not as free as its written variable promises, if it is not.
    fn cause(
        &self,
        words: &Words<'_, 'a>,
        stand_ins: &[(Name, Type<'a>)],
    ) -> Option<(Name, String, Option<Mark>)> {
        let (&(name, type_), earlier) = stand_ins.split_last()?;
        let any = format!("this promises that `{name}` can be any type");
        let head = self.subst.head(type_);
        let Type::Var(stand_in) = type_ else { return None };
        if !matches!(head, Type::Var(_)) {
            let origin = self.origin(Holder::Variable(stand_in), vec![]);
            return Some((name, any, origin.map(|origin| words.origin(origin, head))));
        }
        let stand_in = Type::Var(stand_in);
        if let Some(&(twin, other)) = earlier.iter().find(|(_, it)| self.subst.head(*it).is(head)) {
            let place = self.first_place_where(|then| then.head(other).is(then.head(stand_in)));
            let label = format!("but here `{twin}` and `{name}` must be the same");
            let promise = format!("this promises that `{twin}` and `{name}` can differ");
            return Some((name, promise, place.map(|place| Mark { place, label })));
        }
        let is_tied = |then: &Past<'_, 'a>, outer: Type<'a>| {
            let free = free_variables(then.apply(outer));
            matches!(then.head(stand_in), Type::Var(variable) if free.contains(&variable))
        };
        let now = self.subst.as_of(self.subst.assignments().len());
        let tied = self.env.iter().filter(|&(_, it)| is_tied(&now, it));
        let (outer, scheme) =
            tied.min_by_key(|(name, _)| self.notes.definitions.contains_key(name))?;
        let place = self.first_place_where(|then| is_tied(then, scheme));
        let label =
            format!("but here `{name}` is tied to the type of `{}`, from outside", outer.stem());
        Some((name, any, place.map(|place| Mark { place, label })))
    }

    /// The place of the unification that made `holds` true, by binary search over the history.
    fn first_place_where(&self, holds: impl Fn(&Past<'_, 'a>) -> bool) -> Option<Place> {
        let assignments = Vec::from_iter(0..self.subst.assignments().len());
        let first = assignments.partition_point(|&index| !holds(&self.subst.as_of(index + 1)));
        Some(match self.cause_of(first)?.site {
            Site::Operand(_, operand) => operand.place,
            site => site.place(),
        })
    }
}
