//! The functions that every program may call. It is given those that it mentions.

use crate::generator::{Definition, Fuel};
use crate::types::Type::{self, Bool, Int};
use crate::types::{function, list, pair};

/// Type variables below this are the library's.
pub(crate) const FIRST_FREE_VARIABLE: usize = 3;

/// Each is after those that it uses.
const TEXTS: [&str; 17] = [
    "nil() as forall a. () => List[a]: false",
    "cons(h, t) as forall a. (a, List[a]) => List[a]: (h, t)",
    "isNil(l) as forall a. (List[a]) => Bool: l == false",
    "head(l) as forall a. (List[a]) => a: l[0]",
    "tail(l) as forall a. (List[a]) => List[a]: l[1]",
    "id(x): x",
    "swap(p): (p[1], p[0])",
    "twice(f, x): f(f(x))",
    "compose(f, g): lambda(x): f(g(x))",
    "headOr(l, x) as forall a. (List[a], a) => a: if l == false: x else: l[0]",
    "length(l) :: forall a. (List[a]) => Int: if isNil(l): 0 else: 1 + length(tail(l))",
    "fold(f, x, l): if isNil(l): x else: fold(f, f(x, head(l)), tail(l))",
    "map(f, l): if isNil(l): nil() else: cons(f(head(l)), map(f, tail(l)))",
    "filter(f, l): if isNil(l): l else:\n  \
     let rest = filter(f, tail(l)) in if f(head(l)): cons(head(l), rest) else: rest",
    "reverse(l): fold(lambda(rest, x): cons(x, rest), nil(), l)",
    "build(n, f): if n <= 0: nil() else: cons(f(n), build(n - 1, f))",
    "iterate(n, f, x): if n < 1: x else: iterate(sub1(n), f, f(x))",
];

/// Those that are called as any generated function is. `head` and `tail` need a test first.
pub(crate) fn definitions() -> Vec<Definition> {
    let [a, b, c] = &[0, 1, 2].map(Type::Var);
    let to = |from: &Type, to: &Type| function(std::slice::from_ref(from), to);
    let define = |name: &str, parameters: Vec<Type>, result: &Type, fuel, cost| Definition {
        name: name.into(),
        generic: (0..FIRST_FREE_VARIABLE).collect(),
        parameters,
        result: result.clone(),
        fuel,
        cost,
    };
    let step = function(&[b.clone(), a.clone()], b);
    vec![
        define("id", vec![a.clone()], a, Fuel::None, 1),
        define("swap", vec![pair(a, b)], &pair(b, a), Fuel::None, 3),
        define("twice", vec![to(a, a), a.clone()], a, Fuel::None, 20),
        define("compose", vec![to(b, c), to(a, b)], &to(a, c), Fuel::None, 20),
        define("headOr", vec![list(a), a.clone()], a, Fuel::None, 3),
        define("isNil", vec![list(a)], &Bool, Fuel::None, 1),
        define("length", vec![list(a)], &Int, Fuel::None, 100),
        define("fold", vec![step, b.clone(), list(a)], b, Fuel::None, 400),
        define("map", vec![to(a, b), list(a)], &list(b), Fuel::None, 400),
        define("filter", vec![to(a, &Bool), list(a)], &list(a), Fuel::None, 400),
        define("reverse", vec![list(a)], &list(a), Fuel::None, 200),
        define("build", vec![Int, to(&Int, a)], &list(a), Fuel::UpTo(40), 600),
        define("iterate", vec![Int, to(a, a), a.clone()], a, Fuel::UpTo(12), 200),
    ]
}

/// The definitions that a program's text needs.
pub(crate) fn needed_by(main: &str) -> String {
    let mut needed = String::new();
    for text in TEXTS.iter().rev() {
        let call = &text[..=text.find('(').expect("a definition has parameters")];
        if main.contains(call) || needed.contains(call) {
            needed = format!("def {text} in\n{needed}");
        }
    }
    needed
}
