//! The faults that `resolve` finds, and the hints that go with them.

use garter_ir::surface::{Binder, Declaration};
use garter_ir::{Diagnostic, Name, OrderedMap, Place};

use super::library::{CONSTRUCTORS, TYPES};
use crate::faults::lower_case;
use crate::scope::{OWN_IMPORTS, nearest};

/// Names, each with its place, and its number of fields or arguments.
pub type Declared = OrderedMap<Name, (Place, usize)>;

pub fn duplicate(what: &str, binder: Binder, first: Place) -> Diagnostic {
    let verb = if matches!(what, "type" | "constructor") { "declared" } else { "bound" };
    let fault = Diagnostic::new(binder.place, format!("Duplicate {what} '{}'", binder.name.stem()))
        .mark(binder.place, format!("{verb} again here"))
        .mark(first, format!("already {verb} here"));
    match what {
        "variable" => fault.hint("to ask that two parts be equal, name both, and add `if x == y`"),
        _ => fault,
    }
}

/// `name` is no `what` that is `in_scope`. A like name is looked for only if `may_suggest`.
pub fn unbound(
    what: &str,
    name: Name,
    place: Place,
    in_scope: &Declared,
    is_declared_later: bool,
    may_suggest: bool,
) -> Diagnostic {
    let text = name.stem().to_string();
    let predefined =
        if what == "type" { [&["Int", "Bool"], &TYPES[..]].concat() } else { CONSTRUCTORS.into() };
    let own = in_scope.iter().filter(|(_, (place, _))| *place != Place::START);
    let names =
        own.map(|(name, _)| name.to_string()).chain(predefined.into_iter().map(String::from));
    let hint = match (what, &*text) {
        // `import` has given it a number, to keep it from another file's.
        _ if place.source > 0 && name != name.stem() => OWN_IMPORTS.into(),
        _ if is_declared_later => {
            "it is declared further on: move its `type` up, or join two with `and`".into()
        }
        ("constructor", "True" | "False" | "TRUE" | "FALSE") => {
            format!("write `{}`, in lower case", text.to_lowercase())
        }
        _ if may_suggest && let Some(near) = nearest(&text, names) => {
            format!("did you mean `{near}`?")
        }
        ("constructor", "Just" | "Nothing") => "an `Option` is `Some(x)` or `None`".into(),
        ("constructor", "Nil" | "Cons") => "a list is `[]` or `[x, ...xs]`".into(),
        ("constructor", _) => {
            let lowered = lower_case(&text);
            format!(
                "a capital letter starts a constructor, which a `type` declares; for a variable, write `{lowered}`"
            )
        }
        (_, "Maybe") => "the predefined type is `Option[a]`".into(),
        (_, "Char" | "Integer") => "numbers and characters have the type `Int`".into(),
        _ => format!("declare it first: `type {text} = ... in`"),
    };
    Diagnostic::new(place, format!("Unbound {what} '{text}'")).hint(hint)
}

pub fn unbound_type_variable(name: Name, place: Place, declaration: &Declaration) -> Diagnostic {
    let hint = match &*name.to_string() {
        "int" => "write `Int`".into(),
        "bool" => "write `Bool`".into(),
        "string" | "str" => "write `String`".into(),
        _ => format!("list it after the type's name, as in `type {}[{name}]`", declaration.name),
    };
    Diagnostic::new(place, format!("Unbound type variable '{name}'")).hint(hint)
}

/// The fault, if what is `declared` with a number of `things` is `given` another number.
pub fn arity(
    name: Name,
    (declared, count): (Place, usize),
    thing: &str,
    given: usize,
    place: Place,
) -> Option<Diagnostic> {
    let (name, things) =
        (name.stem(), format!("{count} {thing}{}", if count == 1 { "" } else { "s" }));
    let message = format!("Wrong arity: `{name}` takes {things}, but is given {given}");
    let mut fault = Diagnostic::new(place, message).mark(place, format!("{given} here"));
    if declared != Place::START {
        fault = fault.mark(declared, format!("declared with {count}"));
    }
    if thing == "field" && (given + 1..=8).contains(&count) {
        let blanks = vec!["_"; count].join(", ");
        fault = fault
            .hint(format!("write `_` for each field that does not matter: `{name}({blanks})`"));
    }
    (given != count).then_some(fault)
}

/// `name` is bound at `place`, on one side of a `|`, and not on the side that `lacks` it.
pub fn one_sided(name: Name, place: Place, lacks: Place) -> Diagnostic {
    let name = name.stem();
    Diagnostic::new(place, format!("Variable '{name}' must be bound on both sides of `|`"))
        .mark(place, "bound here")
        .mark(lacks, format!("this side has no `{name}`"))
        .hint("write `_` in its place, or make two cases")
}
