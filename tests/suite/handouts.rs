//! Whatever `explain` is given, its text fits 100 columns and its LaTeX fits the page.

use std::fs;
use std::path::Path;

use garter_infer::{Algorithm, Settings, check};
use garter_ir::{Arenas, Header, Language};
use garter_lab::explain::{Explanation, Request, View, explain};

use crate::support::{Folder, ROOT, files_below, installed, run};

const VIEWS: [View; 4] = [View::Steps, View::Tree, View::Constraints, View::SystemF];
const ALGORITHMS: [Algorithm; 3] =
    [Algorithm::Substitution, Algorithm::Constraints, Algorithm::Macro];

/// Programs that are hard to set.
fn awkward() -> Vec<(Language, String)> {
    let list = |count, item: fn(usize) -> String| Vec::from_iter((0..count).map(item)).join(", ");
    let doubling = String::from_iter((0..7).map(|n| format!("let p{} = (p{n}, p{n}) in ", n + 1)));
    vec![
        (
            Language::Garter,
            "def größe(变量, żółć): 变量 % żółć in let имя = 3, άλφα_1 = имя in größe(имя < 10, 1)"
                .into(),
        ),
        (
            Language::Garter,
            format!(
                "(lambda({}): x0)({})",
                list(40, |n| format!("x{n}")),
                list(40, |n| n.to_string())
            ),
        ),
        (Language::Garter, format!("lambda(p0): {doubling} p7")),
        (Language::Garter, format!("{}1", "-".repeat(70))),
        (Language::Garter, format!("let {0} = 1 in lambda({0}y): {0} + {0}y", "long".repeat(40))),
        (
            Language::Garter,
            format!(
                "def {} in f0",
                list(12, |n| format!("f{n}(x): f0(x)")).replace(", f", " and f")
            ),
        ),
        (Language::Nano, r"let f' x = if x /= [] then head x : [2] else [] in \y -> f' y".into()),
        (
            Language::NanoMl,
            r"(define \end{document}$%&#_^~ (!` ?`) (cons '<|>-- !`)) (val 😀 '(a b))".into(),
        ),
        (
            Language::TypedUscheme,
            "(define int f ([n : int]) (begin (set n 1) (while #f n) n)) (f #t)".into(),
        ),
        (Language::Lambda, "λx: (∀α. α → α). x[∀α. α → α] x".into()),
    ]
}

/// The explanations of a program, in each view. One with a fault of syntax or names has none.
fn explanations(language: Language, text: &str, algorithms: &[Algorithm]) -> Vec<Explanation> {
    let (arena, header) = (Arenas::default(), Header::new(language, "handout", text));
    let labelled = garter_parse::parse(&arena, &header)
        .and_then(|it| garter_parse::label(&arena, &it, language));
    let Ok(program) = labelled else { return vec![] };
    let is_well_typed = check(&arena, &program, &header, &Settings::default()).is_ok();
    let mut all = vec![];
    for (view, blank) in VIEWS.into_iter().flat_map(|view| [(view, false), (view, true)]) {
        for &algorithm in algorithms.iter().take(if view == View::SystemF { 1 } else { 3 }) {
            let request = Request {
                view,
                blank,
                settings: Settings { algorithm, ..Settings::default() },
                only: None,
            };
            let Ok(explanation) = explain(&arena, &program, &header, &request) else { continue };
            assert_eq!(
                explanation.failure.is_none(),
                is_well_typed || blank,
                "{request:?}\n{text}"
            );
            assert_eq!(
                explanation.errors.is_empty(),
                is_well_typed || blank,
                "{request:?}\n{text}"
            );
            all.push(explanation);
        }
    }
    all
}

#[test]
fn text_fits_100_columns() {
    let language = |path: &Path| match path.extension()?.to_str()? {
        "gtr" => Some(Language::Garter),
        "nano" => Some(Language::Nano),
        "nml" => Some(Language::NanoMl),
        "tus" => Some(Language::TypedUscheme),
        "lam" => Some(Language::Lambda),
        _ => None,
    };
    let files =
        ["examples", "tests/cases"].map(|folder| files_below(&Path::new(ROOT).join(folder)));
    let programs = files
        .iter()
        .flatten()
        .filter_map(|path| Some((language(path)?, fs::read_to_string(path).ok()?)));
    let programs = Vec::from_iter(programs.filter(|(_, text)| text.len() < 400).chain(awkward()));
    garterc::on_large_stack(|| {
        let mut pages = 0;
        for (language, program) in &programs {
            for text in explanations(*language, program, &ALGORITHMS).iter().map(Explanation::text)
            {
                // Only a name that is longer than a line may pass its end.
                let fits = |line: &str| line.chars().count() <= 100 || !line.contains(' ');
                assert!(text.lines().all(fits), "{text}");
                pages += 1;
            }
        }
        assert!(pages > 1000, "only {pages} pages");
    });
}

/// Asserts that `pdflatex` sets a document with no line too long, no page too full, and no letter lost.
fn compile(document: &str) {
    compile_in(&Folder::new(), document);
}

/// The same, beside the files that it inputs. It gives TeX's log.
pub fn compile_in(folder: &Folder, document: &str) -> String {
    folder.write("handout.tex", document);
    let ran = run(
        folder.command("pdflatex").args([
            "-interaction=nonstopmode",
            "-halt-on-error",
            "handout.tex",
        ]),
        "",
    );
    assert_eq!(ran.status, Some(0), "{}", ran.stdout);
    let log = String::from_utf8_lossy(&fs::read(folder.path("handout.log")).unwrap()).into_owned();
    let complaints = ["Overfull", "Missing character", "Warning", ".600pk"];
    let complaints = Vec::from_iter(
        log.lines()
            .filter(|line| !line.contains("rerunfilecheck"))
            .filter(|line| complaints.iter().any(|it| line.contains(it))),
    );
    assert!(complaints.is_empty(), "{complaints:#?}");
    log
}

#[test]
fn latex_compiles_and_fits_the_page() {
    if !installed("pdflatex") {
        return;
    }
    let (documents, fragments): (Vec<_>, Vec<_>) = garterc::on_large_stack(|| {
        let all = awkward().into_iter().flat_map(|(language, text)| {
            let all = explanations(language, &text, &[Algorithm::Constraints]);
            assert_eq!(all.len(), 8, "{text}");
            all
        });
        all.map(|explanation| (explanation.latex(), explanation.latex_fragment())).unzip()
    });
    compile(&documents[0]);

    // One run of TeX for all the others, since each takes a while to start.
    let (preamble, _) = documents[0].split_once(r"\begin{document}").unwrap();
    let body = |document: &String| {
        document.split_once(r"\begin{document}").unwrap().1.replace(r"\end{document}", r"\newpage")
    };
    compile(&format!(
        r"{preamble}\begin{{document}}{}\end{{document}}",
        String::from_iter(documents.iter().map(body))
    ));
    compile(&format!(
        r"\documentclass{{article}}\begin{{document}}{}\end{{document}}",
        fragments.concat()
    ));
}
