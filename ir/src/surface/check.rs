//! The rules of Surface:
//!
//! - Literals, primitives, groups and depth are as in Syntax.
//! - A match has a case, a type has a constructor, and a `|` has two sides.
//! - Types and imports are only in the outermost `Let`.
//!
//! Each [`Phase`] adds its own.

use super::{Binding, Constructors, Expr, Form, Kind, Pattern, Program, cons, nil};
use crate::syntax::check as shared;
use crate::{Intrinsic, Malformed, Name, Place, Set};

/// How far a program has been lowered. Each phase has the rules of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    /// As the user wrote it.
    Written,
    /// After `resolve`: there is no import, and no `let` of a pattern. Each constructor is declared
    /// once, those of lists and strings too, and is given its number of fields.
    Resolved,
    /// After `literals`: no list is left, and a string only as an expression that has a
    /// [`super::Text::symbol`].
    Constructed,
    /// After `decide`: no match is left.
    Decided,
}

impl Program<'_> {
    /// Finds the first node that breaks a rule of Surface, in that phase.
    pub fn check_in(&self, phase: Phase) -> Result<(), Malformed> {
        let at = |place: Place| move |message| Malformed { message, place: Some(place) };
        if let Some(place) = self.too_deep() {
            return Err(at(place)(shared::too_deep()));
        }
        let checker = Checker { phase, constructors: Constructors::of(self) };
        let (mut outcome, mut is_outermost) = (Ok(()), true);
        let mut note = |rule: Result<(), String>, place| {
            outcome = std::mem::replace(&mut outcome, Ok(())).and(rule.map_err(at(place)));
        };
        self.main.walk(|expr| {
            note(checker.node(expr, std::mem::take(&mut is_outermost)), expr.place);
            for pattern in expr.patterns() {
                pattern.walk(|part| note(checker.pattern(part), part.place));
            }
        });
        outcome
    }
}

struct Checker<'a> {
    phase: Phase,
    constructors: Constructors<'a>,
}

impl Checker<'_> {
    fn node(&self, expr: &Expr, is_outermost: bool) -> Result<(), String> {
        match expr.kind {
            Kind::Int(value) => shared::literal(value),
            Kind::TooLarge(digits) => shared::too_large(digits),
            Kind::Prim(prim, operands) => shared::operation(prim, operands.len()),
            Kind::Call(&Expr { kind: Kind::Datum(callee), .. }, operands) => {
                shared::call(callee, operands.len())
            }
            Kind::Let(bindings, _) => {
                let mut declared = Set::default();
                bindings.iter().try_for_each(|it| self.binding(it, is_outermost, &mut declared))
            }
            Kind::String(text) if text.symbol().is_some() => self.string(),
            Kind::String(_) => self.gone_by(Phase::Constructed, "this string").and(self.string()),
            Kind::List(..) => self.gone_by(Phase::Constructed, "a list").and(self.list()),
            Kind::Constructor(name) | Kind::Is(name, _) | Kind::Tag(name, _) => {
                self.constructor(name, |_| true)
            }
            Kind::Field(name, index, _) => self.constructor(name, |fields| fields > index as usize),
            Kind::Match(_, []) => Err("a match has no case".into()),
            Kind::Match(..) => self.gone_by(Phase::Decided, "a match"),
            _ => Ok(()),
        }
    }

    fn binding(
        &self,
        binding: &Binding,
        is_outermost: bool,
        declared: &mut Set<Name>,
    ) -> Result<(), String> {
        match *binding {
            Binding::Group([]) => Err(shared::EMPTY_GROUP.into()),
            Binding::Value(..) | Binding::Group(_) => Ok(()),
            Binding::Pattern(..) => self.gone_by(Phase::Resolved, "a `let` of a pattern"),
            Binding::Types(_) | Binding::Import(..) if !is_outermost => {
                Err("a type or an import is not in the outermost `Let`".into())
            }
            Binding::Types(group) if group.iter().any(|it| it.variants.is_empty()) => {
                Err("a type has no constructor".into())
            }
            Binding::Types([]) => Err("a group declares no type".into()),
            Binding::Types(group) => {
                let mut names = group.iter().flat_map(|it| it.variants).map(|it| it.name.name);
                let twice = names.find(|&name| !declared.insert(name));
                twice
                    .map_or(Ok(()), |it| self.gone_by(Phase::Resolved, &format!("a second `{it}`")))
            }
            Binding::Import(..) => self.gone_by(Phase::Resolved, "an import"),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> Result<(), String> {
        match pattern.form {
            Form::Int(value) => shared::literal(value),
            Form::String(_) => self.gone_by(Phase::Constructed, "a string").and(self.string()),
            Form::List(..) => self.gone_by(Phase::Constructed, "a list").and(self.list()),
            Form::Constructor(name, parts) => self.constructor(name, |it| it == parts.len()),
            Form::Or([] | [_]) => Err("a `|` needs two sides".into()),
            _ => Ok(()),
        }
    }

    /// The rule that there is no `what` from `phase` on.
    fn gone_by(&self, phase: Phase, what: &str) -> Result<(), String> {
        if self.phase < phase { Ok(()) } else { Err(format!("{what} is still there")) }
    }

    /// The rule that the constructors of lists are declared.
    fn list(&self) -> Result<(), String> {
        self.constructor(nil(), |it| it == 0).and(self.constructor(cons(), |it| it == 2))
    }

    fn string(&self) -> Result<(), String> {
        self.constructor(Intrinsic::string(), |fields| fields == 1).and(self.list())
    }

    /// `suits` says whether a constructor of so many fields can be used as this one is.
    fn constructor(&self, name: Name, suits: impl Fn(usize) -> bool) -> Result<(), String> {
        match self.constructors.get(name).map(|it| it.variant.fields.len()) {
            _ if self.phase < Phase::Resolved => Ok(()),
            None => Err(format!("the constructor `{name}` is not declared")),
            Some(fields) if suits(fields) => Ok(()),
            Some(fields) => {
                Err(format!("`{name}` has {fields} fields, which does not suit its use"))
            }
        }
    }
}
