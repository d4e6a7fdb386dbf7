//! The predefined names of a language. A basis is a file of S-expressions, each of which is one of:
//!
//! - `(define f (x ...) body)`, with `(check-type f scheme)` anywhere to give its trusted type;
//! - `(val x constant)`.
//!
//! In a body, `(%Add x y)` is a [`Prim`], and `(%fail some words)` stops the program. Users cannot
//! mention a name that starts with `%`. `scheme/names.rs` adds to a program what it mentions.

use std::sync::LazyLock;

use garter_ir::{Language, Map, Prim};

use super::sexp::{self, Sexp};

/// What a predefined name stands for.
#[derive(Clone, Copy)]
pub enum Predefined {
    Constant(&'static Sexp<'static>),
    Function {
        scheme: &'static Sexp<'static>,
        parameters: &'static Sexp<'static>,
        body: &'static Sexp<'static>,
    },
}

type Forms = LazyLock<Vec<Sexp<'static>>>;

static NANO: Forms = LazyLock::new(|| read(include_str!("nano.basis")));
static SCHEME: Forms =
    LazyLock::new(|| read(concat!(include_str!("scheme.basis"), include_str!("predefined.nml"))));

fn read(text: &'static str) -> Vec<Sexp<'static>> {
    sexp::read(text, 0).expect("a basis is well formed")
}

fn forms(
    language: Language,
) -> impl Iterator<Item = (&'static str, &'static str, &'static [Sexp<'static>])> {
    let forms: &[Sexp] = match language {
        Language::Garter | Language::Lambda => &[],
        Language::Nano => &NANO,
        Language::NanoMl | Language::TypedUscheme => &SCHEME,
    };
    forms.iter().map(|form| {
        let (keyword, rest) = form.form().expect("a basis has only definitions and types");
        (keyword, rest[0].atom.expect("each names what it is about"), &rest[1..])
    })
}

/// The basis of `language`.
pub fn basis(language: Language) -> Map<&'static str, Predefined> {
    let types = forms(language).filter(|(keyword, ..)| *keyword == "check-type");
    let schemes: Map<_, _> = types.map(|(_, name, rest)| (name, &rest[0])).collect();
    let definitions = forms(language).filter_map(|form| match form {
        ("val", name, [constant]) => Some((name, Predefined::Constant(constant))),
        ("define", name, [parameters, body]) => {
            Some((name, Predefined::Function { scheme: schemes[name], parameters, body }))
        }
        _ => None,
    });
    definitions.collect()
}

/// The names that a program in `language` may use without defining them.
pub fn predefined_names(language: Language) -> impl Iterator<Item = &'static str> {
    let definitions = forms(language).filter(|(keyword, ..)| *keyword != "check-type");
    definitions.map(|(_, name, _)| name).filter(|name| !name.starts_with('%'))
}

/// The primitive that a basis writes as `word`.
pub fn primitive(word: &str) -> Option<Prim> {
    use Prim::*;
    let name = word.strip_prefix('%')?;
    let arithmetic = [Add, Subtract, Multiply, Divide, Remainder, Negate];
    let tests = [Less, LessEqual, Greater, GreaterEqual, Equal, Not, IsPair, IsFunction];
    let others = [Pair, First, Second, Print, Write, WriteChar, Fail];
    arithmetic.into_iter().chain(tests).chain(others).find(|prim| format!("{prim:?}") == name)
}
