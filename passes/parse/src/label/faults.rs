//! The faults of names, and the hints that go with them.

use garter_ir::{Diagnostic, Language, MAX_INT, Name, Place};
use garter_ir::{surface::PREDEFINED, syntax::Binder};

use crate::scope::{MOST_SUGGESTIONS, OWN_IMPORTS, Scope, nearest};

/// The faults found so far.
pub struct Faults {
    language: Language,
    found: Vec<Diagnostic>,
    /// The unbound names, each with the index of its fault.
    unbound: Vec<(usize, Name)>,
}

impl Faults {
    pub fn new(language: Language) -> Self {
        Faults { language, found: vec![], unbound: vec![] }
    }

    /// `name` is used at `place`, but is not in `scope`.
    pub fn unbound(&mut self, place: Place, name: Name, scope: &Scope) {
        let text = name.stem().to_string();
        let mut fault = Diagnostic::new(place, format!("Unbound variable '{text}'"));
        fault.hint = borrowed_word(self.language, &text).map(String::from);
        // `let rec f x = ...` is good Nano: it defines `rec`, of the parameters `f` and `x`.
        if self.language == Language::Nano && scope.resolve(Name::new("rec")).is_some() {
            fault.hint = Some("there is no `let rec`: a function may call itself as it is".into());
        }
        // `import` has given it a number, to keep it from another file's.
        if self.language == Language::Garter && place.source > 0 && name != name.stem() {
            fault.hint = Some(OWN_IMPORTS.into());
        }
        if fault.hint.is_none() && self.unbound.len() < MOST_SUGGESTIONS {
            fault.hint = nearest(&text, candidates(self.language, scope))
                .map(|near| format!("did you mean `{near}`?"));
        }
        self.unbound.push((self.found.len(), name));
        self.found.push(fault);
    }

    /// A `let` or a `def` binds a name that is already bound at `first`.
    pub fn shadow(&mut self, binder: &Binder, first: Place) {
        let fault =
            Diagnostic::new(binder.place, format!("Shadow binding '{}'", binder.name.stem()))
                .mark(binder.place, "bound again here")
                .mark(first, "already bound here")
                .hint("a name keeps its value, so choose a new name for the new value");
        self.found.push(fault);
    }

    /// A parameter has the name of the one at `first`.
    pub fn duplicate(&mut self, binder: &Binder, first: Place) {
        let fault = Diagnostic::new(binder.place, format!("Duplicate parameter '{}'", binder.name))
            .mark(binder.place, "bound again here")
            .mark(first, "already bound here");
        self.found.push(fault);
    }

    /// A literal is no `Int`.
    pub fn too_large(&mut self, place: Place, digits: Name) {
        let fault = Diagnostic::new(place, format!("Number '{digits}' is too large"));
        self.found.push(fault.note(format!("the largest integer is {MAX_INT}")));
    }

    /// The faults in source order, if there are any. `scope` has now seen every binder.
    pub fn finish(mut self, scope: &Scope) -> Result<(), Vec<Diagnostic>> {
        for (index, name) in self.unbound {
            if let Some(binder) = scope.first_bound(name) {
                let fault = &mut self.found[index];
                *fault = out_of_scope(fault, name, binder, self.language);
            }
        }
        self.found.sort_by_key(|fault| fault.place);
        if self.found.is_empty() { Ok(()) } else { Err(self.found) }
    }
}

/// Explains the use of a name that is bound at `binder`, whose scope does not reach it.
fn out_of_scope(fault: &Diagnostic, name: Name, binder: Place, language: Language) -> Diagnostic {
    let later = binder > fault.place;
    let explained = fault.clone().mark(fault.place, "not in scope here").mark(
        binder,
        format!("`{name}` is bound here{}", if later { ", after its use" } else { "" }),
    );
    match (language, later) {
        (Language::Garter, _) if ![0, binder.source].contains(&fault.place.source) => {
            explained.hint(OWN_IMPORTS)
        }
        (Language::Garter, true) => {
            explained.hint("move the definition up; functions that call each other are joined by `and`")
        }
        (Language::Garter, false) => explained.hint(
            "a parameter is in scope only in its function, and a `let` only after its value, so recursion needs `def`",
        ),
        _ => explained,
    }
}

/// The hint for a word that other languages have.
fn borrowed_word(language: Language, word: &str) -> Option<&'static str> {
    Some(match (language, word) {
        (_, "_") => "`_` binds nothing: give the value a name to use it",
        (Language::Garter, "not") => "negation is written `!`",
        (Language::Garter, "return") => "leave `return` out: a function's value is its body",
        (Language::Garter, "len") => "a list has a `length(xs)`, and a string `length(chars(s))`",
        (Language::Garter, "str" | "string_of_int") => "`show(x)` is any value as a string",
        (Language::Garter, "head" | "tail" | "hd" | "tl") => {
            "a list is taken apart by a match: `case [head, ...tail]:`"
        }
        (Language::Garter, "isTuple" | "istuple" | "isnum" | "isbool") => {
            "there is no test of a value's type: declare a type with a constructor for each kind, and `match` on it"
        }
        (Language::Garter, "fst") => "the first part of a pair is `p[0]`",
        (Language::Garter, "snd") => "the second part of a pair is `p[1]`",
        (Language::Nano | Language::Lambda, "true" | "false") => {
            "the booleans are `True` and `False`"
        }
        (Language::NanoMl | Language::TypedUscheme, "true" | "false") => {
            "the booleans are `#t` and `#f`"
        }
        (Language::NanoMl | Language::TypedUscheme, "cond") => "there is no `cond`: nest `if`s",
        _ if word.contains('.') && word.parse::<f64>().is_ok() => "there are only integers",
        (Language::NanoMl, "set" | "while") => "nothing is mutable in nano-ML",
        _ => return None,
    })
}

/// The names that a slip might have been meant for.
fn candidates(language: Language, scope: &Scope) -> impl Iterator<Item = String> {
    let built_in: &[&str] = match language {
        Language::Garter => &["print", "add1", "sub1", "true", "false", "lambda"],
        _ => &[],
    };
    let predefined = if language == Language::Garter { PREDEFINED } else { &[] };
    // What the passes before this one have bound is not for the user to name.
    let is_generated = move |name: &Name| {
        language == Language::Garter && scope.binder_of(*name).is_some_and(Place::is_empty)
    };
    (scope.names().filter(move |name| !is_generated(name)))
        .map(|name| name.stem().to_string())
        .chain(built_in.iter().chain(predefined).map(|word| word.to_string()))
}
