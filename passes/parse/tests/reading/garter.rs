//! The trees, places, names and limits of Garter programs.

use garter_ir::syntax::{Kind, MAX_DEPTH};
use garter_ir::{Arenas, Header, Language::Garter};

use crate::{faults, read};

#[test]
fn only_the_needed_brackets_survive() {
    for (text, shown) in [
        ("((1 - 2) - 3) - (4 - 5)", "1 - 2 - 3 - (4 - 5)"),
        ("(1 * 2) + (-(3 + 4)) * 5", "1 * 2 + -(3 + 4) * 5"),
        ("(true || false) && (!(1 < 2))", "(true || false) && !(1 < 2)"),
        ("1 + if true: 2 else: 3 + 4", "1 + (if true: 2 else: 3 + 4)"),
        ("(lambda(p): p[0])((1, 2))[1]", "(lambda(p): p[0])((1, 2))[1]"),
    ] {
        assert_eq!(read(Garter, text).unwrap(), shown);
    }
}

#[test]
fn every_binder_gets_its_own_name() {
    let text = "let _ = input(), _ = 2, input = 3 in (lambda(x): lambda(x): x)(input)";
    let shown = "let _ = input() in let _#2 = 2 in let input#2 = 3 in (lambda(x): lambda(x#2): x#2)(input#2)";
    assert_eq!(read(Garter, text).unwrap(), shown);
}

#[test]
fn a_run_of_bindings_is_one_node_and_brackets_belong_to_the_parent() {
    let arena = Arenas::default();
    let header = Header::new(Garter, "test", "let a = 1, b = 2 in def f(): 3 in\n(a + b) * (é)");
    let program = garter_parse::parse(&arena, &header).unwrap();
    let Kind::Let([_, _, _], body) = program.main.kind else { panic!("{program:?}") };
    let places = [&program.main, body].into_iter().chain(body.children());
    let places: Vec<_> = places.map(|expr| expr.place.to_string()).collect();
    assert_eq!(places, ["1:1-2:14", "2:1-14", "2:2-7", "2:12-13"]);

    let listing = program.listing();
    let linked = listing.links.iter().find(|(_, place)| place.to_string() == "2:2-7").unwrap();
    assert_eq!(&listing.text[linked.0.clone()], "a + b");
    assert_eq!(&listing.text[listing.functions[0].0.clone()], "f(): 3");
}

#[test]
fn faults_of_names_come_in_source_order() {
    let said = faults(Garter, "def f(x, x): y and f(): 4611686018427387904 in z");
    let places: Vec<_> = said.split("; ").map(|fault| fault.split(": ").next().unwrap()).collect();
    assert_eq!(places, ["1:10-11", "1:14-15", "1:20-21", "1:25-44", "1:48-49"]);
}

#[test]
fn depth_is_limited_whether_it_comes_from_brackets_or_from_a_chain() {
    let work = || {
        let sum = |terms| vec!["1"; terms].join("+");
        assert!(read(Garter, &sum(MAX_DEPTH)).is_ok());
        assert!(read(Garter, &format!("{}0", "if true: 1 else: ".repeat(20_000))).is_ok());
        let type_ = format!("def f() :: {}", "(".repeat(MAX_DEPTH));
        for text in
            [sum(MAX_DEPTH + 1), "(".repeat(MAX_DEPTH + 1), "-".repeat(MAX_DEPTH + 1), type_]
        {
            assert!(faults(Garter, &text).contains("nested too deeply"));
        }
    };
    std::thread::Builder::new().stack_size(1 << 30).spawn(work).unwrap().join().unwrap();
}
