//! Guesses what was meant. A message has at most one hint, and a guess that changes the program
//! is first tried on the types.

use garter_ir::core::{Expr, Kind};
use garter_ir::types::Type;
use garter_ir::{Language, Name, Prim};

use super::clash::{Clash, Role};
use super::origin::Origin;
use super::words::subject;
use crate::infer::inferrer::Node;
use crate::infer::notes::Definition;
use crate::infer::{Failure, Site};

/// A misspelt name is looked for among so many of the newest in scope.
const NAMES_TRIED: usize = 1_000;

impl<'a> Clash<'_, 'a> {
    pub fn hint(&self) -> Option<String> {
        let in_garter = self.words.inferrer.language == Language::Garter;
        let garter = |hint: Option<String>| hint.filter(|_| in_garter);
        (self.swapped_arguments())
            .or_else(|| garter(self.brackets()))
            .or_else(|| self.call_left_out(in_garter))
            .or_else(|| self.similar_name())
            .or_else(|| self.used_at_two_types(in_garter))
            .or_else(|| garter(self.recursive_type()))
            .or_else(|| garter(self.habit()))
    }

    fn swapped_arguments(&self) -> Option<String> {
        let ((_, given), fault) = (self.call()?, self.argument()?);
        let other = (0..given.len()).take(10).find(|&other| {
            let mut swapped = given.to_vec();
            swapped.swap(fault, other);
            self.takes(&swapped)
        })?;
        let (first, second) = (fault.min(other) + 1, fault.max(other) + 1);
        Some(format!("arguments {first} and {second} would fit if they were swapped"))
    }

    /// One pair for two arguments, or the reverse, or two calls for one.
    fn brackets(&self) -> Option<String> {
        let (function, given) = self.call().filter(|_| self.arities().is_some())?;
        let inferrer = self.words.inferrer;
        let Type::Function(parameters, &result) = self.parts.0 else { return None };
        let name = if let Kind::Var(name) = function.kind { name.stem() } else { Name::new("f") };
        let head = |type_| inferrer.subst.head(type_);
        match (parameters, given) {
            ([_, _], &[pair]) => {
                let Type::Pair(&first, &second) = head(pair) else { return None };
                self.takes(&[first, second]).then(|| {
                    format!("a pair is one argument: pass its two parts, as in `{name}(a, b)`")
                })
            }
            (&[pair], &[first, second]) if matches!(head(pair), Type::Pair(..)) => {
                self.takes(&[Type::pair(inferrer.arena, first, second)]).then(|| {
                    format!("it takes one pair, which has brackets of its own: `{name}((a, b))`")
                })
            }
            _ => {
                let Type::Function(more, _) = head(result) else { return None };
                (parameters.len() + more.len() == given.len())
                    .then(|| format!("it returns a function, which takes the rest: `{name}(…)(…)`"))
            }
        }
    }

    fn call_left_out(&self, in_garter: bool) -> Option<String> {
        let (expected, found) = self.whole;
        let is_unknown = |type_| matches!(self.words.inferrer.subst.head(type_), Type::Var(_));
        let (function, parameters) = match (expected, found) {
            _ if matches!(self.role, Role::Callee) || self.used_at_two_types(true).is_some() => {
                return None;
            }
            // Such a result would fit anywhere, so it is no evidence.
            (_, Type::Function(_, &result)) if is_unknown(result) => return None,
            (Type::Function(..), Type::Function(..)) | (Type::Var(_), _) | (_, Type::Var(_)) => {
                return None;
            }
            (_, Type::Function(takes, &result)) if self.accepts(result) => (self.culprit, takes),
            (Type::Function(takes, &result), _) if self.fit(result, found) => (self.twin()?, takes),
            _ => return None,
        };
        let arguments = if parameters.is_empty() { "" } else { "…" };
        Some(match function.kind {
            Kind::Var(name) if in_garter => {
                let name = name.stem();
                format!(
                    "`{name}` is a function: to get its result, call it, as in `{name}({arguments})`"
                )
            }
            Kind::Call(..) => "this call gives a function: is an argument missing?".into(),
            _ => format!("{} is a function: did you mean to call it?", subject(function, "this")),
        })
    }

    /// A name in scope that is spelt nearly like the culprit, and whose type would do.
    fn similar_name(&self) -> Option<String> {
        if let (Type::Ctor(expected, _), Type::Ctor(found, _)) = self.parts
            && are_alike(expected, found)
        {
            return Some(format!(
                "`{expected}` and `{found}` are different types: is one misspelt?"
            ));
        }
        let Kind::Var(name) = self.culprit.kind else { return None };
        let (other, _) =
            self.words.inferrer.env.iter().take(NAMES_TRIED).find(|&(other, scheme)| {
                let type_ = self.words.inferrer.subst.head(scheme.quantified().1);
                are_alike(name, other) && !matches!(type_, Type::Var(_)) && self.accepts(type_)
            })?;
        Some(format!("did you mean `{}`? Its type would fit here", other.stem()))
    }

    /// A function that cannot be polymorphic here was called with something else before.
    fn used_at_two_types(&self, in_garter: bool) -> Option<String> {
        let inferrer = self.words.inferrer;
        let (mut function, _) = self.call().filter(|_| self.argument().is_some())?;
        let Some(Origin::Value(_)) = self.origins.0 else { return None };
        loop {
            let Kind::Var(name) = function.kind else { return None };
            let shown = name.stem();
            return match inferrer.notes.definitions.get(&name) {
                Some(_) if inferrer.settings.monomorphic => {
                    Some(format!("`{shown}` has one type only, since no `let` is generalized"))
                }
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

    /// Lists and trees cannot be built from bare pairs.
    fn recursive_type(&self) -> Option<String> {
        let is_false =
            |origin| matches!(origin, Some(Origin::Value(Expr { kind: Kind::Bool(false), .. })));
        let hint = match (self.failure, self.parts) {
            (Failure::Occurs(_, Type::Pair(..)), _) => {
                "a list or a tree is a recursive type: build it with functions that have `as` signatures"
            }
            (Failure::Occurs(_, Type::Function(..)), _) => {
                "a function that takes or returns itself has a recursive type, which needs an `as` signature"
            }
            (_, (Type::Pair(..), Type::Bool) | (Type::Bool, Type::Pair(..)))
                if self.twin().is_some()
                    || is_false(self.origins.0)
                    || is_false(self.origins.1) =>
            {
                "if `false` is to end a list, build the list with functions that have `as` signatures"
            }
            (_, (Type::Pair(..), Type::Ctor(name, _)) | (Type::Ctor(name, _), Type::Pair(..))) => {
                return Some(format!(
                    "only the body of an `as` function may treat a {name} as a pair"
                ));
            }
            _ => return None,
        };
        Some(hint.into())
    }

    /// Whether `call` has too few arguments, and its result is called with just the rest.
    fn is_curried(&self, call: &Expr) -> bool {
        let Some((takes, given)) = self.arities() else { return false };
        self.words.inferrer.frames.iter().rev().take(2).any(|frame| {
            matches!(frame.node, Node::Expr(Expr { kind: Kind::Call(inner, rest), .. })
                if inner.label == call.label && given + rest.len() == takes)
        })
    }

    /// What works in Python, C, Haskell or algebra.
    fn habit(&self) -> Option<String> {
        use Prim::{Greater, GreaterEqual, Less, LessEqual};
        let compares = |expr: &Expr| {
            matches!(expr.kind, Kind::Prim(Less | LessEqual | Greater | GreaterEqual, _))
        };
        let hint = match (self.constraint.site, self.role, self.whole) {
            (Site::Operand(whole, operand), ..) if compares(whole) && compares(operand) => {
                "comparisons do not chain: write `a < b && b < c`"
            }
            (_, Role::Operand(_), (Type::Bool, Type::Int)) => {
                "a number is not true or false by itself: compare it, as in `n != 0`"
            }
            (_, Role::Callee, (Type::Int, Type::Function([given], _)))
                if self.fit(Type::Int, *given) =>
            {
                "brackets after a value make a call: is an operator such as `*` missing?"
            }
            (_, Role::Callee, (Type::Pair(..), Type::Function([Type::Int], _))) => {
                "a field has square brackets: `p[0]` or `p[1]`"
            }
            (_, Role::Operand(whole), (_, Type::Function([parameter], _)))
                if matches!(whole.kind, Kind::Prim(Prim::First | Prim::Second, _))
                    && self.fit(*parameter, Type::Int) =>
            {
                "square brackets take a field, and a call has round ones: `f(1)`"
            }
            (Site::Call(call), ..) if self.is_curried(call) => {
                "a function takes all its arguments in one call: `f(a, b)`"
            }
            _ => return None,
        };
        Some(hint.into())
    }
}

/// Whether one name is a likely slip for the other. All short names are one letter apart, so of
/// those only `x` and `xs` count.
fn are_alike(this: Name, that: Name) -> bool {
    let (this, that) = (this.stem().to_string(), that.stem().to_string());
    let is_plural = |long: &str, short: &str| long.strip_suffix('s') == Some(short);
    let shorter = this.chars().count().min(that.chars().count());
    let is_near = || strsim::osa_distance(&this, &that) == 1;
    is_plural(&this, &that) || is_plural(&that, &this) || ((3..100).contains(&shorter) && is_near())
}
