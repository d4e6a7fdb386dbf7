//! The rules of the language that a clash has run into. These hints state a rule and promise
//! nothing. Those that offer a change are in `blame/repairs.rs`, where each is tried first.

use garter_ir::core::{Expr, Function, Kind, Signature};
use garter_ir::types::Type;
use garter_ir::{Language, Name};

use super::clash::Clash;
use super::origin::Origin;
use super::phrases::{Form, Role};
use super::words::is_constructor;
use crate::infer::notes::Definition;
use crate::infer::{Failure, Site};

impl Clash<'_, '_> {
    pub fn hint(&self) -> Option<String> {
        let in_garter = self.words.inferrer.language == Language::Garter;
        let garter = |hint: Option<&str>| hint.filter(|_| in_garter).map(String::from);
        (self.namesakes())
            .or_else(|| self.used_at_two_types(in_garter))
            .or_else(|| garter(self.habit()))
            .or_else(|| self.recursive_type().filter(|_| in_garter))
    }

    /// Two types that have one name, or nearly.
    pub fn namesakes(&self) -> Option<String> {
        let (Type::Ctor(this, _), Type::Ctor(that, _)) = self.parts else { return None };
        let name = this.stem();
        if this == that || name != that.stem() {
            let (this, that) = (this.stem(), that.stem());
            if let Some((own, other)) = [(this, that), (that, this)].into_iter().find(is_primed) {
                return Some(format!(
                    "a file sees only its own imports, so its `{own}` is not another file's `{other}`"
                ));
            }
            let hint = format!("`{this}` and `{that}` are different types: is one misspelt?");
            return are_alike(this, that).then_some(hint);
        }
        let definitions = self.words.inferrer.notes.definitions.values();
        let trusted = Vec::from_iter(definitions.filter_map(|definition| {
            match *definition {
                Definition::Function(&Function { name: binder, signature, .. }) => {
                    matches!(signature, Signature::Trusted(_, &type_) if mentions(type_, name))
                        .then_some((binder, signature))
                }
                Definition::Value(_) => None,
            }
        }));
        let is_declared = trusted.iter().any(|(it, signature)| {
            let makes_it =
                matches!(signature, Signature::Trusted(_, type_) if makes(**type_, name));
            it.place.is_empty() && is_constructor(it.name) && makes_it
        });
        Some(match trusted.iter().find(|(it, _)| !it.place.is_empty() && !is_declared) {
            Some((function, _)) => format!(
                "the `as` signature of `{}` makes `{name}` this program's own type: \
                 to mean the predefined one, write `::` for `as`",
                function.name.stem()
            ),
            None => format!(
                "this program declares its own `{name}`, which is not the predefined one \
                 that literals and the library use"
            ),
        })
    }

    /// A function that cannot be polymorphic here was called with something else before.
    fn used_at_two_types(&self, in_garter: bool) -> Option<String> {
        let inferrer = self.words.inferrer;
        let Site::Call(&Expr { kind: Kind::Call(mut function, _), .. }) = self.constraint.site
        else {
            return None;
        };
        let (None, Some(Origin::Value(_))) = (self.callee, self.origins.0) else { return None };
        self.words.phrases.of(function)?;
        loop {
            let Kind::Var(name) = function.kind else { return None };
            let shown = name.stem();
            return match inferrer.notes.definitions.get(&name) {
                Some(Definition::Function(it)) if !matches!(it.signature, Signature::Inferred) => None,
                Some(_) if inferrer.settings.monomorphic => {
                    Some(format!("`{shown}` has one type only, since no `let` is generalized"))
                }
                _ if self.words.phrases.in_patterns.contains(&name) => None,
                Some(Definition::Value(alias)) => {
                    function = alias;
                    continue;
                }
                _ if !inferrer.is_unsettled(function) => None,
                Some(Definition::Function(_)) => in_garter.then(|| {
                    format!("`{shown}` has one type within its own `def`, unless it has a `::` signature")
                }),
                None => Some(format!(
                    "`{shown}` is a parameter, so it has one type only: a function bound by `let` can have many"
                )),
            };
        }
    }

    /// What works in Python, C, Haskell or algebra.
    fn habit(&self) -> Option<&'static str> {
        let compares = |form| matches!(form, Form::Operator("<" | "<=" | ">" | ">="));
        let (user, found) = (self.words.phrases.parent(self.culprit).form, self.whole.1);
        let found = self.words.inferrer.subst.head(found);
        let is = |name| matches!(found, Type::Ctor(it, _) if it.stem() == Name::new(name));
        Some(match (self.culprit.role, user) {
            _ if self.callee.is_some() => return None,
            (Role::Operand, _) if compares(user) && compares(self.culprit.form) => {
                "comparisons do not chain: `a < b && b < c` makes two"
            }
            (Role::Operand, _) if compares(user) && matches!(found, Type::Ctor(..)) => {
                "only numbers are compared by an operator: `compare` orders other values"
            }
            (Role::Operand, Form::Operator("+")) if is("String") => {
                "`+` is only for numbers: `++` joins strings, and `show` makes a string of a number"
            }
            (Role::Operand, Form::Operator("+" | "++")) if is("List") => {
                "no operator joins lists: `append(xs, ys)` does"
            }
            (Role::Operand, Form::Operator("[0]" | "[1]")) if is("List") => {
                "a list has no index: a `match` takes it apart, as in `case [first, ...rest]`"
            }
            (Role::Operand, Form::Operator("[0]" | "[1]")) if is("String") => {
                "a string has no index: `chars` gives the list of its characters"
            }
            _ => return None,
        })
    }

    /// Lists and trees cannot be built from bare pairs.
    fn recursive_type(&self) -> Option<String> {
        let is_false =
            |origin| matches!(origin, Some(Origin::Value(Expr { kind: Kind::Bool(false), .. })));
        let is_trusted = |origin| {
            matches!(origin, Some(Origin::Signature(Function { name, signature, .. }))
                if !name.place.is_empty() && matches!(signature, Signature::Trusted(..)))
        };
        let hint = match (self.failure, self.parts) {
            (Failure::Occurs(_, Type::Pair(..)), _) => {
                "pairs cannot nest without end: a list is `[x, ...xs]`, and a tree needs a `type`"
            }
            (_, (Type::Pair(..), Type::Bool) | (Type::Bool, Type::Pair(..)))
                if is_false(self.origins.0) || is_false(self.origins.1) =>
            {
                "`false` cannot end a chain of pairs: a list is `[]` or `[x, ...xs]`"
            }
            (_, (Type::Pair(..), Type::Ctor(name, _)) | (Type::Ctor(name, _), Type::Pair(..)))
                if name == name.stem()
                    && (is_trusted(self.origins.0) || is_trusted(self.origins.1)) =>
            {
                return Some(format!(
                    "only the body of an `as` function may treat a {name} as a pair"
                ));
            }
            _ => return None,
        };
        Some(hint.into())
    }
}

/// Whether a written type has the constructor `name` in it.
fn mentions(type_: Type, name: Name) -> bool {
    matches!(type_, Type::Ctor(it, _) if it == name) || type_.parts().any(|it| mentions(it, name))
}

/// Whether a constructor of this type makes a `name`, and does not just have one in a field.
fn makes(constructor: Type, name: Name) -> bool {
    matches!(constructor.quantified().1, Type::Function(_, &Type::Ctor(it, _)) if it == name)
}

/// Whether the first is what `import` calls a type that must be kept apart from the second.
fn is_primed((own, other): &(Name, Name)) -> bool {
    own.to_string() == format!("{other}'")
}

/// Whether one name is a likely slip for the other. All short names are one letter apart, so of
/// those only `x` and `xs` count.
pub fn are_alike(this: Name, that: Name) -> bool {
    let (this, that) = (this.stem().to_string(), that.stem().to_string());
    let is_plural = |long: &str, short: &str| long.strip_suffix('s') == Some(short);
    let shorter = this.chars().count().min(that.chars().count());
    let is_near = || strsim::osa_distance(&this, &that) == 1;
    is_plural(&this, &that) || is_plural(&that, &this) || ((3..100).contains(&shorter) && is_near())
}
