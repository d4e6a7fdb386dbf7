//! What the driver tells an editor of a text, which is often broken.

use garter_driver::{Analysis, Detail, Failure, Inference, NoHost, Request, Sort, analyse};
use garter_ir::{Place, Position};

use crate::support::{ROOT, files_below, rounds};

struct Text<'t>(&'t str, Analysis);

impl<'t> Text<'t> {
    fn new(ending: &str, text: &'t str) -> Self {
        let request = Request::new(&NoHost, &format!("p.{ending}"), text.as_bytes()).unwrap();
        Text(text, analyse(&request, &Inference::default(), Detail::Places))
    }

    fn offset(&self, at: Position) -> usize {
        let lines = self.0.split_inclusive('\n').take(at.line as usize - 1);
        (lines.map(str::len).sum::<usize>() + at.column as usize - 1).min(self.0.len())
    }

    fn at(&self, place: Place) -> &str {
        &self.0[self.offset(place.start)..self.offset(place.end)]
    }

    /// What `table` has for each place that holds just these words.
    fn all(&self, table: &[(Place, String)], words: &str) -> Vec<String> {
        let mut found = Vec::from_iter(table.iter().filter(|it| self.at(it.0) == words));
        found.sort();
        found.iter().map(|it| it.1.clone()).collect()
    }

    /// Each fault's line, and its message up to any colon.
    fn faults(&self) -> Vec<String> {
        let diagnostics = match &self.1.summary {
            Ok(_) => return vec![],
            Err(Failure::Refused { diagnostics, .. }) => diagnostics,
            Err(other) => panic!("{other}\n{}", self.0),
        };
        let start = |message: &str| message.split(':').next().unwrap().to_owned();
        diagnostics
            .iter()
            .map(|it| format!("{} {}", it.place.start.line, start(&it.message)))
            .collect()
    }

    fn scheme(&self, name: &str) -> Option<&str> {
        self.1.symbols.iter().find(|symbol| symbol.name == name).unwrap().scheme.as_deref()
    }

    fn repaired(&self, title: &str) -> String {
        let repair = self.1.repairs.iter().find(|it| it.title == title).unwrap();
        let [(place, new)] = &repair.edits[..] else { panic!("{repair:?}") };
        [&self.0[..self.offset(place.start)], new, &self.0[self.offset(place.end)..]].concat()
    }
}

#[test]
fn every_kind_of_fault_is_told_at_once_and_the_other_definitions_keep_their_types() {
    let text = Text::new(
        "gtr",
        "def a(x): x + * 2 in
def b(x): nowhere(x) in
def c(x): (x, 1
def d(x): match x: case Some(y): y + 1 end in
def e(x): match x: case Unknown: 1 end in
def f(x): match x: case 1: 1 case true: 2 end in
def g(x): x + true in
let a = 1 in
def h(x): (c(1) + 1, (c(2) && e(1), !x)) in
h(1)",
    );
    let faults = [
        "1 Syntax error",
        "2 Unbound variable 'nowhere'",
        "4 Syntax error",
        "4 Missing case",
        "5 Unbound constructor 'Unknown'",
        "6 Type error",
        "7 Type error",
        "8 Shadow binding 'a'",
        "10 Type error",
    ];
    assert_eq!(text.faults(), faults);
    assert_eq!(text.scheme("d"), Some("(Option[Int]) => Int"));
    assert_eq!(text.scheme("h"), Some("(Bool) => (Int, (Bool, Bool))"));
    assert_eq!(text.scheme("c"), None);
}

#[test]
fn in_every_language_a_broken_definition_hides_no_other() {
    let scheme = "(define f (x) (+ x\n(val g (if 1))\n(val n (f (g 1)))\n(val ok (+ 1 2))\n(val bad (+ 1 #t))";
    let explicit = "(define int f ([x : int]) #t)\n(val n (+ 1 #t))\n(val m n)\n(val ok (f 2))\n(val bad (f #t)";
    let samples = [
        ("gtr", "let f = * in let ok = 1 + f in ok + true", vec!["1 Syntax error", "1 Type error"]),
        (
            "nano",
            "let f x = x + in\nlet ok = f 1 + 2 in\nok + True",
            vec!["1 Syntax error", "3 Type error"],
        ),
        (
            "lam",
            "let f = λx. (x in\nlet ok = f 1 + 2 in\nok + True",
            vec!["1 Syntax error", "3 Type error"],
        ),
        (
            "nano",
            "f x = (x +\n,\ng = 1\nok = f 1 + g,\nbad = ok + True",
            vec!["2 Syntax error", "4 Syntax error", "5 Type error"],
        ),
        ("nml", scheme, vec!["1 Syntax error", "2 Syntax error", "5 Type error"]),
        ("tus", explicit, vec!["1 Type error", "2 Type error", "5 Syntax error"]),
    ];
    for (ending, text, faults) in samples {
        let text = Text::new(ending, text);
        assert_eq!(text.faults(), faults, "{ending}");
        assert_eq!(text.scheme("ok").map(str::to_lowercase).as_deref(), Some("int"), "{ending}");
    }
}

#[test]
fn what_was_cut_away_causes_no_second_fault() {
    for text in [
        "type T = A | B(Int | C in\ndef f(t): match t: case A: 1 case C: 2 end in\nf(B(1))",
        "let a = +, b = 2 in\na + b",
        "def f(x): ) and g(y): y in\ng(1)",
        "def f(x): x +\ndef g(y): f(y) in\ng(1)",
        "deff f(x): x in\ndef g(y): f(y) in\ng(1)",
        "def f(x):\n  let y = 1\n  y\nin\ndef g(y): f(y) in\ng(1)",
    ] {
        assert_eq!(Text::new("gtr", text).faults().len(), 1, "{text}");
    }
}

#[test]
fn no_type_of_generated_code_shows() {
    let text = Text::new(
        "gtr",
        "type Option = Nothing in
def f(xs) as (Int) => Int: length(xs) in
def g(xs): match find(lambda(n): n > 0, xs): case Some(k) if k == 2: [k] case _: [] end in
(g([1]), (None, Nothing))",
    );
    let Analysis { types, schemes, summary, .. } = &text.1;
    assert_eq!(text.all(types, "k == 2"), ["Bool"]);
    assert_eq!(text.all(types, "Some(k)"), ["Option[Int]"]);
    assert_eq!(text.all(types, "length(xs)"), [""; 0]);
    assert_eq!(text.all(types, "find"), ["((Int) => Bool, List[Int]) => Option[Int]"]);
    assert_eq!(text.all(schemes, "find"), ["forall a. ((a) => Bool, List[a]) => Option[a]"]);
    assert_eq!(text.all(schemes, "None"), ["forall a. Option[a]"]);
    assert_eq!(text.all(schemes, "k == 2"), [""; 0]);
    assert!(!format!("{types:?} {schemes:?} {summary:?}").contains('#'));
    let names = Vec::from_iter(text.1.symbols.iter().map(|symbol| &*symbol.name));
    assert_eq!(names, ["Option", "Nothing", "f", "xs", "g", "xs", "n", "k"]);
}

#[test]
fn a_name_knows_its_uses() {
    let uses = |text: &Text, name: &str, sort| {
        let symbol = text.1.symbols.iter().find(|it| it.name == name && it.sort == sort).unwrap();
        Vec::from_iter(symbol.uses.iter().map(Place::to_string)).join(" ")
    };
    let garter = Text::new(
        "gtr",
        "type T = T(Int) | U(T, Int) in
def f(x) :: (T) => Int: match x: case T(n) | U(_, n): n + f(x) end in
let g = lambda(f): f in f(T(1))",
    );
    assert_eq!(uses(&garter, "T", Sort::Type), "1:21-22 2:14-15");
    assert_eq!(uses(&garter, "T", Sort::Constructor), "2:39-40 3:27-28");
    assert_eq!(uses(&garter, "n", Sort::Parameter), "2:51-52 2:55-56");
    assert_eq!(uses(&garter, "f", Sort::Function), "2:59-60 3:25-26");
    let script = Text::new("nml", "(val x 1) (let ([x 2] [y x]) x) (check-expect x 1)");
    assert_eq!(uses(&script, "x", Sort::Value), "1:26-27 1:47-48");
}

#[test]
fn the_missing_cases_are_all_added_in_the_layout_of_the_others() {
    let start = "type T = A | B | C(Int) | D | E in\nlambda(t):\n  match t:\n    case A: 1\n";
    let added =
        ["B", "C(_)", "D", "E"].map(|it| format!("    case {it}: error(\"to do\")\n")).concat();
    let repaired = Text::new("gtr", &format!("{start}  end")).repaired("Add the missing cases");
    assert_eq!(repaired, format!("{start}{added}  end"));
    assert!(Text::new("gtr", &repaired).faults().is_empty());
    let short = Text::new("gtr", "match [1]: case []: (0) end").repaired("Add the missing case");
    assert_eq!(short, "match [1]: case []: (0) case [_, ..._]: error(\"to do\") end");
    assert_eq!(Text::new("gtr", "lenght([])").repaired("Change to `length`"), "length([])");
}

/// As one types, a text ends anywhere, and lacks any part.
#[test]
fn a_damaged_example_is_refused_just_when_check_refuses_it() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for file in files_below(&std::path::Path::new(ROOT).join("examples")) {
        let path = file.file_name().unwrap().to_str().unwrap();
        let text = Vec::from_iter(std::fs::read_to_string(&file).unwrap().chars());
        for round in (0..2 * rounds()).filter(|_| garter_driver::named_like_a_source(path)) {
            let from = random.usize(..text.len());
            let to =
                if round % 4 == 0 { text.len() } else { text.len().min(from + random.usize(1..9)) };
            let damaged = String::from_iter([&text[..from], &text[to..]].concat());
            let request = Request::new(&NoHost, path, damaged.as_bytes()).unwrap();
            let [checked, surveyed] = [Detail::Type, Detail::Places]
                .map(|detail| analyse(&request, &Inference::default(), detail).summary);
            match (checked, surveyed) {
                (Ok(_), Ok(_)) => {}
                (
                    Err(Failure::Refused { diagnostics: few, .. }),
                    Err(Failure::Refused { diagnostics, .. }),
                ) => {
                    assert!(diagnostics.iter().any(|it| it.place == few[0].place), "{damaged}");
                    refused += 1;
                }
                differing => panic!("{differing:?}\n{damaged}"),
            }
        }
    }
    assert!(refused > 20, "only {refused} were refused");
}
