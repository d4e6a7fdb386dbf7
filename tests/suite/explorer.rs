//! `garterc explore`: its command line and its data. `tests/browser` tries the page itself.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, GARTERC, ROOT, garterc, installed, run, skip, usual_passes};

/// The data in a page.
fn data_of(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

pub fn explore(program: &str, flags: &[&str]) -> Value {
    data_of(&garterc(&[&["explore", "-e", program, "-o", "-"], flags].concat()).succeeds())
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

pub fn stage<'d>(data: &'d Value, name: &str) -> &'d Value {
    items(&data["stages"]).find(|stage| stage["name"] == name).unwrap()
}

/// The part of a stage's text or RON that is one function.
fn function(form: &Value, name: &str) -> String {
    let found = items(&form["functions"]).find(|function| function[0] == name);
    let found = found.unwrap_or_else(|| panic!("no `{name}` in {}", form["text"]));
    let [start, end] = [1, 2].map(|at| found[at].as_u64().unwrap() as usize);
    let units: Vec<u16> = form["text"].as_str().unwrap().encode_utf16().collect();
    String::from_utf16(&units[start..end]).unwrap()
}

/// The type that is shown at a place.
pub fn type_at<'d>(data: &'d Value, place: &str) -> Option<&'d str> {
    let number = items(&data["places"]).position(|each| each[2] == place)?;
    items(&data["types"]).find(|each| each[0] == number)?[1].as_str()
}

#[test]
fn the_pages_work_in_a_browser() {
    let tests = Path::new(ROOT).join("tests/browser");
    let has_packages = tests.join("node_modules").exists() || skip("`npm ci` in tests/browser");
    let chromium = std::env::var("CHROMIUM").unwrap_or("chromium".into());
    if has_packages && installed("node") && installed(&chromium) {
        let mut node = Command::new("node");
        node.args(["--test", "explorer.test.js"]).current_dir(tests).env("GARTERC", GARTERC);
        let ran = run(&mut node, "");
        assert_eq!(ran.status, Some(0), "{}{}", ran.stdout, ran.stderr);
    }
}

#[test]
fn the_stages_are_the_passes_and_their_dumps() {
    let program = "def f(x): x * 8 in f(input())";
    for (level, mut names) in [("-O0", usual_passes(0)), ("-O2", usual_passes(2))] {
        // These leave no trace where they have nothing to do.
        names.retain(|name| name != "unpack" && name != "uncurry");
        let data = explore(program, &[level]);
        assert!(items(&data["stages"]).map(|stage| stage["name"].as_str().unwrap()).eq(names));
        for pass in ["infer", "anf", "emit"] {
            let flags = ["-e", program, level, "--dump-after", pass, "--format", "text"];
            assert_eq!(stage(&data, pass)["text"]["text"], garterc(&flags).succeeds());
        }
    }
}

#[test]
fn a_function_can_be_picked_out_of_every_text_and_every_ron() {
    let by_def = "def g(x): x and f(n): g(n * n) in f(g(9))";
    let by_let = "let g = lambda(x): x in let f = lambda(n): g(n * n) in f(g(9))";
    for data in [by_def, by_let].map(|program| explore(program, &["-O0"])) {
        for stage in items(&data["stages"]).filter(|stage| stage["outcome"] == "changed") {
            for form in [&stage["text"], &stage["ron"]] {
                let [f, g] = ["f", "g"].map(|name| function(form, name).to_lowercase());
                let multiplies = |text: &str| text.contains(" * ") || text.contains("mul");
                assert!(multiplies(&f) && !multiplies(&g), "after {}: {f}\n{g}", stage["name"]);
            }
        }
    }
}

#[test]
fn each_definition_names_its_type_variables_from_a() {
    let program = "def k(x, y): x in\n\
                   let swap = lambda(p): (p[1], p[0]) in\n\
                   def same(z) :: forall t. (t) => t: z in\n\
                   def odd(q) as (Int) => Int: q + 1 in\n\
                   k(1, true)";
    let data = explore(program, &[]);
    let expected = [
        ("1:5-6", Some("forall a, b. (a, b) => a")),
        ("1:10-11", Some("b")),
        ("2:5-9", Some("forall a, b. ((a, b)) => (b, a)")),
        ("2:24-28", Some("b")),
        ("3:5-9", Some("forall a. (a) => a")),
        ("3:36-37", Some("a")),
        ("4:29-34", None),
        ("5:1-2", Some("(Int, Bool) => Int")),
    ];
    assert_eq!(expected.map(|(place, _)| (place, type_at(&data, place))), expected);
}

#[test]
fn a_check_is_followed_to_the_pass_that_drops_it() {
    let counts = |flags| {
        let data = explore("def f(p) as (Int) => Int: p[0] in f(1) + 1", flags);
        items(&data["checks"]).map(|it| json!([it["proven"], it["counts"]])).collect::<Value>()
    };
    let (kept, dropped) = (json!([["guard", 1]]), |made| json!([["guard", made], ["elide", 0]]));
    assert_eq!(counts(&["-O0"]), json!([[false, kept], [true, dropped(1)], [true, dropped(2)]]));
    assert_eq!(counts(&["-O0", "--untyped"])[0], json!([false, kept]));
    assert_eq!(counts(&["-O0", "--keep-checks"])[2][1][0], json!(["guard", 2]));
}

#[test]
fn a_program_at_fault_gets_its_page_and_status_1() {
    let faults = [
        ("1 +", "parse", "Syntax error"),
        ("x", "label", "Unbound"),
        ("1 + true", "infer", "unify"),
    ];
    for (program, pass, words) in faults {
        let folder = Folder::with("p.gtr", program);
        let ran = folder.garterc(&["explore", "p.gtr", "-o", "p.html"]).fails(1, words);
        let data = data_of(&folder.read("p.html"));
        assert_eq!(data["error"], ran.stderr.trim_end());
        assert_eq!(stage(&data, pass)["outcome"], "failed");
        assert_eq!(stage(&data, "emit")["outcome"], "unreached");
    }
}

#[test]
fn a_page_can_start_from_a_dump() {
    let folder = Folder::with("p.gtr", "input() * 1");
    folder.garterc(&["p.gtr", "--dump-after", "anf", "-o", "p.ron"]).succeeds();
    let data = data_of(&folder.garterc(&["explore", "p.ron", "-o", "-"]).succeeds());
    assert_eq!((&data["stages"][0]["name"], &data["inference"]), (&json!("anf"), &Value::Null));
    assert_eq!(stage(&data, "emit")["outcome"], "changed");
}

#[test]
fn the_page_is_named_and_is_never_the_input() {
    let folder = Folder::with("p.gtr", "1");
    folder.garterc(&["explore", "p.gtr"]).fails(2, "-o page.html");
    folder.garterc(&["explore", "p.gtr", "-o", "p.gtr"]).fails(2, "is the input");
    assert_eq!((folder.files(), folder.read("p.gtr")), (vec!["p.gtr".into()], "1".into()));
}

#[test]
fn a_page_is_the_same_wherever_it_is_made() {
    let [here, there] = [(); 2].map(|()| {
        let folder = Folder::with("it's.gtr", "def f(x): (x, x) in f(f(1))");
        let [file, page] = ["it's.gtr", "p.html"].map(|it| folder.path(it).display().to_string());
        folder.garterc(&["explore", &file, &format!("--output={page}")]).succeeds();
        folder.read("p.html")
    });
    assert!(here == there);
    assert_eq!(data_of(&here)["command"], r"garterc explore 'it'\''s.gtr' --output=p.html");
}

#[test]
fn the_heavy_views_are_left_out_just_past_the_limit() {
    for (lines, is_in_full) in [(1_000, true), (1_001, false)] {
        let data = explore(&format!("{}1 + 2", "\n".repeat(lines - 1)), &[]);
        let heavy = [&data["inference"], &data["ranges"], &stage(&data, "anf")["ron"]];
        assert_eq!(heavy.map(Value::is_object), [is_in_full; 3]);
        assert_eq!(data["left_out"].is_null(), is_in_full);
        assert_eq!(type_at(&data, &format!("{lines}:1-6")), Some("Int"));
    }
}

#[test]
fn types_that_double_do_not_swell_the_page() {
    let lets: String = (0..40).map(|n| format!("let x{} = (x{n}, x{n}) in\n", n + 1)).collect();
    let data = explore(&format!("let x0 = 1 in\n{lets}x40"), &["-O0"]);
    assert!(type_at(&data, "42:1-4").unwrap().contains('…'));
    assert!(data.to_string().len() < 1_000_000);
}
