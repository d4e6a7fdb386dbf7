//! A replacement of a pass under `shrink`, `explain` and `explore`.

#![cfg(unix)]

use serde_json::Value;

use crate::support::{Folder, garterc};

const SUMS_ARE_DIFFERENCES: &str =
    "--with=elide=garterc - --dump-after elide | sed s/Add/Subtract/";

fn shrink(program: &str, with: &str, input: &str) -> String {
    let folder = Folder::with("p.gtr", program);
    let ran = folder.garterc_reading(&["shrink", "p.gtr", "-O0", with], input);
    let smallest = ran.fails(0, "changed what the program does").stdout;
    folder.write("p.gtr", &smallest);
    folder.garterc_reading(&["run", "p.gtr", "-O0", "--verify", with], input).fails(3, "pass `");
    smallest
}

#[test]
fn a_program_shrinks_to_what_goes_wrong() {
    let program = "// Sums the squares.\n\
                   def go(n, total): if n < 1: total else: go(n - 1, total + n * n) in\n\
                   let k = input(), unused = (k, true) in (go(k, 0), unused[1])";
    assert_eq!(shrink(program, SUMS_ARE_DIFFERENCES, "3").trim().replace(' ', ""), "0+1");
}

#[test]
fn data_types_and_matches_shrink_too() {
    let program = "type Shape = Dot | Box(Int, Int) in\n\
                   let all = [Dot, Box(2, 3)], name = \"box\" in\n\
                   match Box(7, 3): case Dot: 0 case Box(w, h): w * h end";
    let smallest = shrink(program, "--with=elide=sed s/Multiply/Divide/", "");
    assert!(smallest.len() < 8 && smallest.contains('*'), "{smallest}");
}

#[test]
fn where_no_pass_fails_there_is_nothing_to_shrink() {
    garterc(&["shrink", "-e", "2 * 3", "-O0", SUMS_ARE_DIFFERENCES]).fails(1, "nothing fails");
    garterc(&["shrink", "-e", "2 + true", SUMS_ARE_DIFFERENCES]).fails(1, "Type error");
}

/// An `infer` that tells these steps, and takes `lambda(c): c + 1` for a function of an `Int`.
fn telling(steps: &[&str], verb: &[&str]) -> String {
    let lines = steps.iter().map(|step| format!("garter-step {step}\n"));
    let folder = Folder::with("steps", String::from_iter(lines));
    let answer = garterc(&["-e", "lambda(c): 0 + 1", "--dump-after", "infer"]).succeeds();
    folder.write("answer", answer);
    let with = r#"--with=infer=[ -z "$GARTER_STEPS" ] || cat steps >&2; cat answer"#;
    folder.garterc(&[verb, &["-e", "lambda(c): c + 1", "-O0", with]].concat()).succeeds()
}

/// The steps of a pass that never unifies the left operand.
const STEPS: [&str; 9] = [
    r#"{"Enter":0}"#,
    r#"{"Bind":["c",{"Var":"mine"}]}"#,
    r#"{"Enter":1}"#,
    r#"{"Enter":2}"#,
    r#"{"Leave":{"Var":"mine"}}"#,
    r#"{"Enter":3}"#,
    r#"{"Leave":"Int"}"#,
    r#"{"Leave":"Int"}"#,
    r#"{"Leave":{"Function":[[{"Var":"mine"}],"Int"]}}"#,
];

fn data_of(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    rest.split_once("</script>").unwrap().0.parse().unwrap()
}

#[test]
fn the_steps_shown_are_the_replacements_and_the_first_to_differ_is_marked() {
    let table = telling(&STEPS, &["explain"]);
    assert!(table.contains("[c: mine]") && table.contains("\n4 ✗"), "{table}");
    assert!(table.contains("The type of `c` is `a`, and in ours it is `Int`"), "{table}");

    let data = data_of(&telling(&STEPS, &["explore", "-o", "-"]));
    let inference = &data["inference"];
    let history = inference["entries"][0][1].as_u64().unwrap() as usize;
    assert_eq!(inference["readings"][history][1], "mine");
    let step = &inference["steps"][inference["differs"].as_u64().unwrap() as usize];
    assert_eq!(step["says"], "It has the type `Int`.");
}

#[test]
fn a_replacement_is_not_asked_to_derive_the_library() {
    let folder = Folder::new();
    let with = "--with=infer=tee asked | garterc - --dump-after infer";
    let table = folder.garterc(&["explain", "-e", "length([1])", with]).succeeds();
    assert!(table.contains("Its types are the same as ours."), "{table}");
    let asked = folder.shell("cat asked").succeeds();
    assert!(asked.contains("Trusted") && !asked.contains("Checked"), "{asked}");
}

#[test]
fn without_steps_that_make_sense_the_result_is_compared() {
    let cyclic = [STEPS[0], r#"{"Assign":["a",{"Pair":["Int",{"Var":"a"}]}]}"#];
    for (steps, why) in [
        (&[][..], "It reports no steps"),
        (&["nonsense"], "cannot be followed (step 1"),
        (&STEPS[4..], "out of place"),
        (&cyclic, "occurs in its type"),
    ] {
        let text = Vec::from_iter(telling(steps, &["explain"]).split_whitespace()).join(" ");
        assert!(text.contains(why) && !text.contains("T-Abs"), "{text}");
        assert!(text.contains("the program ✗ forall a. (a) => Int (Int) => Int"), "{text}");
    }
    assert_eq!(data_of(&telling(&[], &["explore", "-o", "-"]))["inference"], Value::Null);
}

#[test]
fn an_illegal_allocation_is_shown_with_its_clash() {
    let with = "--with=regalloc=garterc - --dump-after regalloc | sed -E 's/@r[a-z0-9]+/@rbx/g'";
    let program = "let a = input(), b = input() in a - b";
    let ran =
        garterc(&["explore", "-e", program, "-O0", "-o", "-", with]).fails(3, "which holds `b`");
    let data = data_of(&ran.stdout);
    let stages = data["stages"].as_array().unwrap();
    let failed = Vec::from_iter(stages.iter().filter(|stage| stage["outcome"] == "failed"));
    let [stage] = failed[..] else { panic!("{failed:?}") };
    let lines = Vec::from_iter(stage["text"]["text"].as_str().unwrap().lines());
    let clash = stage["text"]["clash"].as_array().unwrap().iter();
    let clash = Vec::from_iter(clash.map(|line| lines[line.as_u64().unwrap() as usize].trim()));
    assert!(clash[0].starts_with("b@rbx = ") && clash[1].ends_with("a@rbx, b@rbx"), "{clash:?}");
    assert_eq!(data["ranges"]["pass"], "regalloc");
}
