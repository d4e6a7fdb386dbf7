//! What a lecturer takes from `explain`, `unify` and `reduce`: rules, slides and worksheets.

use std::collections::BTreeSet;

use crate::handouts::compile_in;
use crate::support::{Folder, garterc, installed, skip};

const NANO: &str = r"let id = \x -> x in let y = id 5 in id (\z -> z + y)";
const SUCCESSOR: &str = r"(\n. \f. \x. f (n f x)) (\f. \x. f x)";

fn explained(language: &str, program: &str, flags: &str) -> String {
    let flags = Vec::from_iter(flags.split_whitespace());
    garterc(&[&["explain", "--lang", language, "-e", program], &flags[..]].concat()).succeeds()
}

/// The names that stand beside the bars.
fn rule_names(page: &str) -> BTreeSet<&str> {
    let labels = page.split("─ ").skip(1).filter_map(|rest| rest.split(['\n', '─']).next());
    labels.filter_map(|it| it.split("  ").next()).flat_map(|it| it.split(" + ")).collect()
}

#[test]
fn the_rules_are_those_of_the_tree() {
    let scheme =
        "(define f (x) (begin (&& x (|| #t x)) (let* ([a 1]) (let ([b 'b]) (if x '() '())))))
        (val g (letrec ([h (lambda () (f #f))]) (begin (h) (begin))))";
    let typed =
        "(define int f ([x : int]) (begin (set x 1) (while #f x) (let ([y (@ '() int)]) x)))
        (val i (type-lambda ['a] (letrec ([[g : ('a -> 'a)] (lambda ([x : 'a]) (g x))]) g)))";
    let garter = "def f(x): x in let p = (1, !true) in lambda(y): if y == y && false || true: f(p[0] % 2) else: -2";
    for (language, program, flags) in [
        ("garter", garter, ""),
        ("garter", garter, "--algorithm macro"),
        (
            "nano",
            r"let f x = if True && (False || (x < 1)) then f x else [] in let g = f in g 1",
            "",
        ),
        ("nano-ml", scheme, ""),
        ("nano-ml", scheme, "--algorithm constraints"),
        ("nano-ml", scheme, "--algorithm macro"),
        ("typed-uscheme", typed, ""),
        ("lambda", r"let i = \x. x in if i True then (1 : Int) + 2 else (\u. 3) (i ())", ""),
        ("lambda", r"let i = /\a. \x: a. x in i[Bool] False", ""),
    ] {
        let [tree, rules] = ["tree", "rules"]
            .map(|view| explained(language, program, &format!("--view {view} {flags}")));
        assert!(rule_names(&tree).len() > 5, "{tree}");
        assert_eq!(rule_names(&rules), rule_names(&tree), "{program}");
    }
}

#[test]
fn a_match_has_its_own_rules() {
    let program = r#"def f(xs): match xs: case [(1, Some(y))]: y == "" case _: true end in f([])"#;
    let rules = explained("garter", program, "--view rules --only f");
    let mut names = rule_names(&rules);
    names.retain(|name| !["T-Gen", "T-Inst"].contains(name));
    let expected = "P-Any P-Const P-Ctor P-List P-Pair P-Var T-Equal T-Match T-String T-True T-Var";
    assert_eq!(Vec::from_iter(names).join(" "), expected);
    assert!(rule_names(&explained("garter", program, "--view rules")).contains("T-List"));
}

#[test]
fn rules_are_in_their_languages_notation() {
    for (language, program, flags, judgement) in [
        ("garter", "(1, 2)[1]", "", "Γ ⊢ e1[1] :: T2"),
        ("garter", "def f(x) as (Int) => Int: x in 1", "", "Γ ⊢ def f(…) as S: e1 in e2 :: T"),
        ("nano", "1 2 + True", "", "Γ ⊢ e1 :: T1 -> T2   Γ ⊢ e2 :: T1"),
        ("nano", "1 : []", "", "Γ ⊢ e1 op e2 :: T"),
        ("nano-ml", "(lambda (x) x)", "", "Γ ⊢ (lambda (x1 … xn) e) : τ1 × … × τn → τ"),
        ("nano-ml", "1", "--algorithm constraints", "T, Γ ⊢ n : int"),
        ("lambda", r"\x: Int. x + 1", "", "Γ ⊢ λx: t1. e : t1 → t2"),
    ] {
        let rules = explained(language, program, &format!("--view rules {flags}"));
        assert!(rules.contains(judgement), "{rules}");
    }
    let blank = explained("nano", "1 + 2", "--view rules --blank");
    assert!(blank.contains("e1 + e2 :: Int") && !blank.contains("e1 :: Int"), "{blank}");
}

#[test]
fn rows_stand_alone_and_together_are_the_whole() {
    let rows = |flags: &str| explained("nano", NANO, &format!("--width 72 {flags}"));
    let numbered = |page: &str| {
        let numbers = page.lines().filter_map(|line| line.split(' ').next()?.parse().ok());
        numbers.collect::<Vec<usize>>()
    };
    let (whole, middle, end) = (rows(""), rows("--rows 7-9"), rows("--rows 10-"));
    assert_eq!(numbered(&middle), [7, 8, 9]);
    assert_eq!(
        [numbered(&rows("--rows 1-6")), numbered(&middle), numbered(&end)].concat(),
        numbered(&whole)
    );
    // Its environment last changed above it.
    assert!(middle.contains("\n7   Γ1 ") && middle.contains("\nΓ1 = "), "{middle}");
    assert!(!middle.contains("Γ2") && !middle.contains("Type: "), "{middle}");
    assert!(end.ends_with("Type: Int -> Int\n"), "{end}");
    let part = rows("--view tree --rows 2");
    assert!(part.starts_with("(2)\n") && !part.contains("\n(3)\n"), "{part}");
}

#[test]
fn every_view_fits_the_width_asked_for() {
    for view in ["steps", "tree", "constraints", "rules"] {
        for (width, blank) in [(40, ""), (40, "--blank"), (57, "--blank"), (72, "")] {
            let page = explained("nano", NANO, &format!("--view {view} --width {width} {blank}"));
            assert!(page.lines().all(|line| line.chars().count() <= width), "{page}");
        }
    }
}

#[test]
fn what_cannot_be_fitted_is_said() {
    for (flags, words) in [
        ("--width 10", "40 to 200 columns"),
        ("--fragment --width 307", "a length has a unit"),
        ("--width 307pt", "measured in columns"),
        ("--fragment --width wide", "as in 72 or 307pt"),
        ("--rows 0-3", "from 1 up"),
        ("--rows 3-2", "the first and the last"),
        ("--rows 7", "the last row here is 6"),
        ("--rows 1 --format json", "for text and LaTeX"),
    ] {
        let flags = Vec::from_iter(flags.split(' '));
        garterc(&[&["explain", "-e", "1 + 2"], &flags[..]].concat()).fails(2, words);
    }
}

#[test]
fn worksheets_have_room_and_no_answers() {
    let longest = |page: &str| page.split(|it| it != '_').map(str::len).max().unwrap();
    let steps = explained("nano", NANO, "--blank");
    assert!(
        steps.lines().filter(|line| line.contains("unify")).all(|it| longest(it) >= 36),
        "{steps}"
    );

    let [solvable, failing] = ["Bool -> b", "Bool -> a"]
        .map(|right| garterc(&["unify", "a -> Int", right, "--blank"]).succeeds());
    assert_eq!(solvable.replace("-> b", "-> a"), failing);
    assert!(!solvable.contains(":=") && longest(&solvable) >= 36, "{solvable}");

    let reduction = garterc(&["reduce", "-e", SUCCESSOR, "--blank"]).succeeds();
    let line = format!("→ {}\n", "_".repeat(98));
    assert_eq!(reduction, format!("(λn. λf. λx. f (n f x)) (λf. λx. f x)\n{}", line.repeat(3)));
}

#[test]
fn fragments_fit_beamers_frames_and_stand_beside_their_numbers() {
    let folder = Folder::new();
    let has_beamer = || folder.shell("kpsewhich beamer.cls pgf.sty").status == Some(0);
    if !(installed("pdflatex") && (has_beamer() || skip("Beamer"))) {
        return;
    }
    let mut fragments = Vec::from_iter(
        [
            "1-10",
            "11-19",
            "20-",
            "1 --view tree",
            "2 --view tree",
            "3 --view tree",
            "1-5 --view rules",
            "1-5 --blank",
        ]
        .map(|rows| explained("nano", NANO, &format!("--fragment --width 307pt --rows {rows}"))),
    );
    for flags in [&["--fragment"][..], &["--fragment", "--blank"]] {
        fragments.push(garterc(&[&["unify", "a -> Int", "Bool -> b"], flags].concat()).succeeds());
        fragments.push(garterc(&[&["reduce", "-e", SUCCESSOR], flags].concat()).succeeds());
    }
    folder.write("whole.tex", explained("nano", NANO, "--fragment"));
    let mut document = String::from(r"\documentclass{beamer}\begin{document}");
    for (index, fragment) in fragments.iter().enumerate() {
        folder.write(&format!("{index}.tex"), fragment);
        document += &format!(r"\begin{{frame}}{{Title}}\input{{{index}}}\end{{frame}}");
    }
    compile_in(
        &folder,
        &(document
            + r"\begin{frame}[allowframebreaks]{Title}\input{whole}\end{frame}\end{document}"),
    );

    // The position of the number, and that of the fragment's first line.
    let mark = r"\pdfsavepos\write-1{at \the\pdflastypos}";
    let item = |fragment: &String| {
        format!(
            r"\item[{mark}1.] {}",
            fragment.replacen(r"\oneline{", &format!(r"\oneline{{{mark}"), 1)
        )
    };
    let items =
        String::from_iter([&fragments[3], &fragments[8], &fragments[9], &fragments[10]].map(item));
    let list = format!(
        r"\documentclass{{article}}\begin{{document}}\begin{{itemize}}{items}\end{{itemize}}\end{{document}}"
    );
    let log = compile_in(&folder, &list);
    let heights = Vec::from_iter(log.lines().filter_map(|line| line.strip_prefix("at ")));
    assert!(heights.len() == 8 && heights.chunks(2).all(|pair| pair[0] == pair[1]), "{heights:?}");
}
