//! The English of type errors.

use std::cell::RefCell;

use garter_ir::core::{Expr, Function, Kind, Signature};
use garter_ir::types::{Namer, Type};
use garter_ir::{Diagnostic, Language, Mark, Name, Place, Prim};

use super::origin::Origin;
use crate::infer::Site;
use crate::infer::inferrer::Inferrer;

/// Writes the types of one message, so that a variable has one name throughout it.
pub(super) struct Words<'i, 'a> {
    pub inferrer: &'i Inferrer<'a>,
    namer: RefCell<Namer<'a>>,
}

impl<'i, 'a> Words<'i, 'a> {
    /// `written` pairs variables with the names that the user knows them by.
    pub fn new(inferrer: &'i Inferrer<'a>, written: &[(Name, Name)]) -> Self {
        let mut namer = Namer::new(inferrer.arena, inferrer.language.notation(), &[]);
        let assumed = inferrer.assumed().into_iter().filter_map(|(now, name)| Some((now, name?)));
        for (variable, name) in written.iter().copied().chain(assumed) {
            namer.prefer(variable, name);
        }
        Words { inferrer, namer: RefCell::new(namer) }
    }

    /// The type as it now stands.
    pub fn show(&self, type_: Type<'a>) -> String {
        self.namer.borrow_mut().show(self.inferrer.subst.apply(type_))
    }

    /// `is an Int`, or `has the type (Int, Bool)`.
    pub fn has(&self, type_: Type<'a>) -> String {
        match self.inferrer.subst.head(type_) {
            Type::Int | Type::Bool | Type::Ctor(_, []) => format!("is {}", self.a(type_)),
            _ => format!("has the type {}", self.show(type_)),
        }
    }

    /// `an Int`, `a pair`, `a function`.
    pub fn a(&self, type_: Type<'a>) -> String {
        let noun = self.noun(type_);
        format!("{} {noun}", if noun.starts_with(['A', 'E', 'I', 'O', 'i']) { "an" } else { "a" })
    }

    fn noun(&self, type_: Type<'a>) -> String {
        match self.inferrer.subst.head(type_) {
            Type::Pair(..) => "pair".into(),
            Type::Function(..) => "function".into(),
            Type::Ctor(name, [_, ..]) if self.inferrer.language == Language::Garter => {
                name.to_string()
            }
            Type::Ctor(name, [_, ..]) => name.to_string().to_lowercase(),
            _ => self.show(type_),
        }
    }

    /// Says that `type_` came from `origin`.
    pub fn origin(&self, origin: Origin<'a>, type_: Type<'a>) -> Mark {
        let (place, label) = match origin {
            Origin::Value(expr) => match expr.kind {
                Kind::Lambda(parameters, _) if matches!(type_, Type::Function(..)) => (
                    expr.place,
                    format!("this function has {}", count(parameters.len(), "parameter")),
                ),
                _ => (expr.place, format!("the {} comes from here", self.noun(type_))),
            },
            Origin::Need(Site::Operand(whole, operand)) => {
                let here = if let Kind::Var(_) = operand.kind { " here" } else { "" };
                let (use_, a) = (use_of(whole, operand), self.a(type_));
                (operand.place, format!("{use_}{here}, so it is {a}"))
            }
            Origin::Need(Site::Call(&Expr {
                kind: Kind::Call(function, given), place, ..
            })) => {
                let given = count(given.len(), "argument");
                (place, format!("{} is called here with {given}", subject(function, "this")))
            }
            Origin::Need(site) => (site.place(), format!("{} is needed here", self.a(type_))),
            Origin::Definition(Function { name, parameters, .. }) => {
                let parameters = count(parameters.len(), "parameter");
                (name.place, format!("`{}` is a function of {parameters}", name.name.stem()))
            }
            Origin::Signature(function) => {
                let label = format!("the {} comes from this signature", self.noun(type_));
                (signature_place(function), label)
            }
            Origin::Mention(expr, name) => {
                let type_ = self.inferrer.notes.types.get(&expr.label).map_or(type_, |&it| it);
                (expr.place, format!("`{}` {}", name.stem(), self.has(type_)))
            }
        };
        Mark { place, label }
    }
}

/// What `whole` does with `operand`: "`x` is added".
fn use_of(whole: &Expr, operand: &Expr) -> String {
    let operand = subject(operand, "this");
    match whole.kind {
        Kind::Prim(Prim::Add, _) => format!("{operand} is added"),
        Kind::Prim(Prim::Multiply, _) => format!("{operand} is multiplied"),
        Kind::Prim(Prim::First | Prim::Second, _) => format!("a field of {operand} is taken"),
        Kind::If(..) => format!("{operand} is a condition"),
        Kind::Annotate(..) => format!("{operand} is annotated"),
        _ => format!("{operand} is an operand of {}", operator(whole)),
    }
}

/// The operation, as the subject of a sentence.
pub(super) fn operator(whole: &Expr) -> String {
    match whole.kind {
        Kind::Prim(prim, _) => format!("`{}`", prim.symbol()),
        Kind::And(..) => "`&&`".into(),
        Kind::Or(..) => "`||`".into(),
        Kind::If(..) => "`if`".into(),
        _ => "the annotation".into(),
    }
}

/// The name that `expr` is, or else `otherwise`.
pub(super) fn subject(expr: &Expr, otherwise: &str) -> String {
    match expr.kind {
        Kind::Var(name) => format!("`{}`", name.stem()),
        _ => otherwise.into(),
    }
}

/// `1 argument`, `2 arguments`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn signature_place(function: &Function) -> Place {
    match function.signature {
        Signature::Checked(place, _) | Signature::Trusted(place, _) => place,
        Signature::Inferred => function.name.place,
    }
}

/// Adds a mark, unless its place has one already or is not in the user's text.
pub(super) fn add_mark(error: &mut Diagnostic, mark: Mark) {
    if !mark.place.is_empty() && error.marks.iter().all(|other| other.place != mark.place) {
        error.marks.push(mark);
    }
}
