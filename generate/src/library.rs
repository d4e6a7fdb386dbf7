//! The functions that every program may call. It is given those that it mentions.

use crate::generator::{Definition, Fuel};
use crate::types::Type::{self, Bool, Int};
use crate::types::{function, list, named, pair};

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

/// These take the place of those above in a program with data types.
const MATCHING: [&str; 8] = [
    "nil(): []",
    "cons(h, t): [h, ...t]",
    "isNil(l): match l: case []: true case _: false end",
    "head(l): match l: case [h, ..._]: h case []: error(\"no head\") end",
    "tail(l): drop(1, l)",
    "headOr(l, x): match (l, x): case ([y, ..._], _) | ([], y): y end",
    "fold(f, x, l): foldl(f, x, l)",
    "upTo(n): range(0, n)",
];
/// And these are then left to the predefined ones.
const PREDEFINED: [&str; 4] = ["length(", "map(", "filter(", "reverse("];

fn to(from: &Type, to: &Type) -> Type {
    function(std::slice::from_ref(from), to)
}

fn define(name: &str, parameters: Vec<Type>, result: &Type, fuel: Fuel, cost: usize) -> Definition {
    let generic = (0..FIRST_FREE_VARIABLE).collect();
    Definition { name: name.into(), generic, parameters, result: result.clone(), fuel, cost }
}

/// Those that are called as any generated function is. `head` and `tail` need a test first.
pub(crate) fn definitions() -> Vec<Definition> {
    let [a, b, c] = &[0, 1, 2].map(Type::Var);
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

/// What a program with data types may call besides.
pub(crate) fn predefined() -> Vec<Definition> {
    let [a, b] = &[0, 1].map(Type::Var);
    let (string, some, test) = (&named("String", &[]), &list(a), &to(a, &Bool));
    let both =
        |first: &Type, second: &Type, result| function(&[first.clone(), second.clone()], result);
    let plain = [
        ("show", vec![a.clone()], string.clone()),
        ("compare", vec![a.clone(), a.clone()], Int),
        ("chars", vec![string.clone()], list(&Int)),
        ("fromChars", vec![list(&Int)], string.clone()),
        ("join", vec![string.clone(), list(string)], string.clone()),
        ("abs", vec![Int], Int),
        ("max", vec![Int, Int], Int),
        ("sum", vec![list(&Int)], Int),
        ("sort", vec![some.clone()], some.clone()),
        ("sortBy", vec![both(a, a, &Int), some.clone()], some.clone()),
        ("append", vec![some.clone(), some.clone()], some.clone()),
        ("concat", vec![list(some)], some.clone()),
        ("take", vec![Int, some.clone()], some.clone()),
        ("zip", vec![some.clone(), list(b)], list(&pair(a, b))),
        ("foldr", vec![both(a, b, b), b.clone(), some.clone()], b.clone()),
        ("all", vec![test.clone(), some.clone()], Bool),
        ("find", vec![test.clone(), some.clone()], named("Option", &[a])),
        ("contains", vec![a.clone(), some.clone()], Bool),
        ("lookup", vec![a.clone(), list(&pair(a, b))], named("Option", &[b])),
    ];
    let plain = plain.map(|(name, from, result)| define(name, from, &result, Fuel::None, 300));
    [&plain[..], &[define("upTo", vec![Int], &list(&Int), Fuel::UpTo(40), 200)]].concat()
}

/// The definitions that a program's text needs.
pub(crate) fn needed_by(main: &str, has_data: bool) -> String {
    let call = |text: &'static str| &text[..=text.find('(').expect("it has parameters")];
    let mut texts = Vec::from(TEXTS);
    if has_data {
        texts.retain(|text| !MATCHING.iter().chain(&PREDEFINED).any(|it| call(it) == call(text)));
        texts.splice(..0, MATCHING);
    }
    let mut needed = String::new();
    for &text in texts.iter().rev() {
        if main.contains(call(text)) || needed.contains(call(text)) {
            needed = format!("def {text} in\n{needed}");
        }
    }
    needed
}
