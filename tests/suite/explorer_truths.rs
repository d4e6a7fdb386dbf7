//! What the explorer says of a program is so.

use serde_json::{Value, json};

use crate::explorer::{explore, items, stage, type_at};
use crate::support::garterc;

const LENGTH: &str = "(val length (lambda (xs) (foldr (lambda (x l) (+ l 1)) 0 xs)))";

fn index(number: &Value) -> usize {
    number.as_u64().unwrap() as usize
}

/// What a type of the stepper reads as in the end.
fn last_reading<'d>(inference: &'d Value, history: &Value) -> &'d Value {
    let reading = &inference["readings"][index(history)];
    if reading[2].is_null() { &reading[1] } else { last_reading(inference, &reading[2]) }
}

/// Each sentence of the stepper for this action, after its place.
fn said(data: &Value, action: &str) -> Vec<String> {
    let steps = items(&data["inference"]["steps"]).filter(|step| step["action"] == action);
    let both = |step: &Value| {
        [&data["places"][index(&step["place"])][2], &step["says"]]
            .map(|it| it.as_str().unwrap())
            .join(" ")
    };
    steps.map(both).collect()
}

#[test]
fn the_derivation_is_the_one_that_explain_gives() {
    let programs = [
        ("nano-ml", LENGTH),
        ("nano-ml", "(val x 1) (define f (y) (begin x (cons y '()))) (f #t)"),
        ("nano", "let id = \\x -> x in if 1 == 2 then id [1] else []"),
        ("garter", "def f(x): x in let _ = f(1) in let y = input in f(y)"),
        ("lambda", "let id = Λα. λx: α. x in id[Int] 1"),
    ];
    for (language, program) in programs {
        let flags = ["explain", "-e", program, "--lang", language, "--view", "tree"];
        let explained = garterc(&[&flags[..], &["--format", "json"]].concat()).succeeds();
        let tree: Value = serde_json::from_str(&explained).unwrap();
        let expected = items(&tree["nodes"]).map(|node| {
            json!([node["rule"].as_str().unwrap().split(" + ").next(), node["place"], node["type"]])
        });
        let data = explore(program, &["--lang", language, "-O0"]);
        let found = items(&data["inference"]["nodes"]).map(|node| {
            let history = Some(&node["closed"][1]).filter(|it| !it.is_null());
            let type_ = history.map(|it| last_reading(&data["inference"], it));
            json!([node["rule"], data["places"][index(&node["place"])][2], type_])
        });
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
    }
}

#[test]
fn the_environment_has_what_is_used_and_nothing_for_a_blank() {
    let data = explore("let _ = 1 in (lambda(_, x): x, input)", &["-O0"]);
    assert_eq!(said(&data, "bind"), ["1:25-26 `x : a3` joins the environment."]);
    let names = |of: &str| Vec::from_iter(items(&data["inference"][of]).map(|entry| &entry[0]));
    assert_eq!(json!([names("basis"), names("entries")]), json!([["input"], ["x"]]));
}

#[test]
fn a_definition_at_the_end_of_a_file_shows_its_scheme() {
    let data = explore(LENGTH, &["--lang", "nano-ml", "-O0"]);
    assert_eq!(type_at(&data, "1:6-12"), Some("(forall ['a] ((list 'a) -> int))"));
}

#[test]
fn a_fresh_variable_is_shown_at_what_it_is_for() {
    let data = explore("def f(x): lambda(y): x(y) in 1", &["-O0"]);
    let expected = [
        "1:7-8 `a0` stands for the type of `x`, not yet known.",
        "1:5-6 `a1` stands for the type of the result of `f`, not yet known.",
        "1:18-19 `a2` stands for the type of `y`, not yet known.",
        "1:22-26 `a3` stands for the type of this call, not yet known.",
    ];
    assert_eq!(said(&data, "fresh"), expected);
}

#[test]
fn a_type_is_current_however_often_it_changes() {
    let names = Vec::from_iter((0..200).map(|n| format!("x{n}")));
    let chain: String = names.windows(2).map(|it| format!("{} == {} && ", it[0], it[1])).collect();
    let data = explore(&format!("lambda({}): {chain}x0 < 1", names.join(", ")), &["-O0"]);
    let inference = &data["inference"];
    let types =
        Vec::from_iter(items(&inference["entries"]).map(|it| last_reading(inference, &it[1])));
    assert_eq!(types, [&json!("Int"); 200]);
    assert!(items(&inference["readings"]).count() < 5_000, "the histories share their ends");
}

#[test]
fn the_checks_of_a_basis_are_named_and_arities_kept_apart() {
    let data = explore(LENGTH, &["--lang", "nano-ml", "-O0"]);
    let calls =
        items(&data["checks"]).filter(|it| it["shape"].as_str().unwrap().contains("function"));
    let expected = json!([
        [[], "a function of 3 parameters", [["guard", 1], ["elide", 0]]],
        [["foldr"], "a function of 1 parameter", [["guard", 3]]],
        [["foldr"], "a function of 2 parameters", [["guard", 1]]],
        [["foldr"], "a function of 3 parameters", [["guard", 1]]],
        [[], "a function of 2 parameters", [["guard", 1], ["elide", 0]]],
    ]);
    assert_eq!(
        calls.map(|it| json!([it["basis"], it["shape"], it["counts"]])).collect::<Value>(),
        expected
    );
}

#[test]
fn a_check_that_cannot_be_told_from_another_is_not_said_to_be_kept() {
    let data =
        explore("(lambda (a b) (append a b))", &["--lang", "nano-ml", "--keep-checks", "-O1"]);
    let alike = items(&data["checks"]).filter(|it| it["shape"] == "a function of 2 parameters");
    assert_eq!(Vec::from_iter(alike.map(|it| it["lost"].is_string())), [true, true]);
}

#[test]
fn a_fused_comparison_keeps_its_place() {
    let data = explore("lambda(a, b): if a == b: print(1) else: 2", &[]);
    let code = &stage(&data, "emit")["text"];
    let (text, links) = (code["text"].as_str().unwrap(), code["links"].as_array().unwrap());
    let link = links.chunks(3).find(|link| text[index(&link[0])..].starts_with("cmp rdi, rsi"));
    assert_eq!(data["places"][index(&link.unwrap()[2])][2], "1:18-24");
}

#[test]
fn a_chain_of_rules_ends_in_what_the_program_has() {
    let data = explore("lambda(x): if x > 0: x / 8 else: 0", &[]);
    let last = items(&data["rewrites"][0]["steps"]).last().unwrap();
    assert_eq!(last[1], "x >> 3");
    assert!(stage(&data, "peephole")["text"]["text"].as_str().unwrap().contains("= x >> 3"));
}

const SHAPES: &str = "type List = Dot | Box(Int, Int) in\n\
                      def area(s): match s: case Dot: 0 case Box(w, h): w * h end in\n\
                      let (a, b) = (1, \"hi\") in (map(area, [Box(a, 2)]), b)";

#[test]
fn nothing_that_a_pass_made_up_is_laid_to_the_source() {
    let data = explore(SHAPES, &["-O0"]);
    let types = ["2:5-9", "2:44-45", "3:9-10", "3:38-49"].map(|place| type_at(&data, place));
    assert_eq!(types, ["(List) => Int", "Int", "String", "List[List]"].map(Some));
    for pattern in ["2:28-31", "2:40-49", "3:5-11"] {
        assert!(type_at(&data, pattern).is_none_or(|it| !it.contains("=>")), "at {pattern}");
    }
    for part in ["types", "inference"] {
        assert!(!data[part].to_string().contains('#'), "{}", data[part]);
    }
    assert!(said(&data, "bind")[0].starts_with("2:5-9 `area : "), "the library has no steps");

    let calls = items(&data["checks"]).filter(|it| it["shape"].to_string().contains("function"));
    let callees =
        calls.flat_map(|it| items(&it["operands"])).map(|it| &data["places"][index(it)][2]);
    assert_eq!(json!(Vec::from_iter(callees)), json!(["3:28-31", "3:39-42"]));
}

/// The value that a root or a field leads to, written out.
fn unfolded(picture: &Value, value: &Value) -> String {
    let Some(object) = items(&picture["objects"]).find(|it| it["number"] == *value) else {
        return value.as_str().expect("a pointer leads to an object").into();
    };
    let fields = Vec::from_iter(items(&object["fields"]).map(|it| unfolded(picture, it)));
    format!("{}({})", object["kind"].as_str().unwrap(), fields.join(", "))
}

#[test]
fn a_collection_changes_nothing_that_the_roots_lead_to() {
    let program = "type Tree = Leaf | Node(Tree, Int) in\n\
                   def grow(n): if n == 0: Leaf else: let p = (n, [n]) in Node(grow((n, n)[0] - 1), p[0]) in\n\
                   let k = input() in (grow(k), (lambda(): k, [true]))";
    let film = &explore(program, &["-O0", "--stdin", "4"])["heap"][1];
    let roots = |picture: &Value| {
        let roots = items(&picture["frames"]).flat_map(|frame| items(&frame["roots"]));
        Vec::from_iter(roots.map(|root| unfolded(picture, &root[1])))
    };
    let (mut garbage, mut deepest) = (0, 0);
    for both in items(&film["collections"]) {
        assert_eq!(roots(&both[0]), roots(&both[1]));
        garbage += items(&both[0]["objects"]).count() - items(&both[1]["objects"]).count();
        deepest = deepest.max(items(&both[0]["frames"]).count());
    }
    assert!(garbage > 0 && deepest > 2, "{film}");
    let tree = "Node(Node(Node(Node(Leaf, 1), 2), 3), 4)";
    assert_eq!(roots(&film["end"]), [format!("pair({tree}, pair(closure fn(4), cell(true, [])))")]);
}

#[test]
fn a_run_that_is_not_small_says_where_it_was_left() {
    for (program, words) in [
        ("def f(n): f(n) in f(0)", "200000 steps"),
        ("def f(n): 1 + f(n) in f(0)", "bytes of stack"),
        ("def f(xs): f([1, ...xs]) in f([])", "200 objects"),
        ("def f(p): f((p[1], p[0])) in f((1, 2))", "30 collections"),
        ("(1, 2)[0] / 0", "division by zero"),
    ] {
        let film = &explore(program, &["-O0"])["heap"][1];
        assert!(film["stopped"].as_str().unwrap().contains(words), "{}", film["stopped"]);
        assert!(film["end"].is_null());
    }
}
