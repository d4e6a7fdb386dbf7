//! Dumps: written after any pass, and standing for the source.

use std::path::Path;

use crate::support::{Folder, GARTERC, ROOT, files_below, garterc, run, usual_passes};

const PROGRAM: &str = "\
def adder(größe): lambda(x): x + größe in
let p = print((adder(1), 2)) in
p[0](p[1]) / input()
";
const ERROR: &str = "p.gtr:3:1-21: Error: division by zero";

fn dump_after(pass: &str, format: &str) -> String {
    let folder = Folder::with("p.gtr", PROGRAM);
    folder.garterc(&["p.gtr", "--dump-after", pass, "--format", format]).succeeds()
}

#[test]
fn going_on_from_any_dump_gives_the_same_assembly() {
    for (level, passes, format) in
        [("-O2", usual_passes(2), "ron"), ("-O1", usual_passes(1), "json")]
    {
        let folder = Folder::with("p.gtr", PROGRAM);
        let assembly = folder.garterc(&["p.gtr", level, "-g", "-S"]).succeeds();
        let all = ["p.gtr", level, "-g", "--dump-after", "all", "--format", format, "-o", "d"];
        folder.garterc(&all).succeeds();

        let mut expected = vec!["p.gtr".to_owned()];
        for (pass, number) in passes.iter().zip(1..) {
            let stem = format!("d/{number:02}-{pass}");
            let dump = format!("{stem}.{format}");
            assert_eq!(folder.garterc(&[&dump, "-S"]).succeeds(), assembly, "from {dump}");
            expected.extend([dump, format!("{stem}.txt")]);
        }
        expected.sort();
        assert_eq!(folder.files(), expected);
    }
}

#[test]
fn a_run_time_error_keeps_its_place() {
    for pass in ["parse", "anf", "emit"] {
        let folder = Folder::with("d.ron", dump_after(pass, "ron"));
        folder.garterc_reading(&["run", "d.ron"], "0").fails(1, ERROR);
    }
}

#[test]
fn an_edit_takes_effect() {
    let folder = Folder::with("d.ron", dump_after("infer", "ron").replace("Divide", "Multiply"));
    let output = folder.garterc_reading(&["run", "d.ron"], "14").succeeds();
    assert_eq!(output, "(<function>, 2)\n42\n");
}

#[test]
fn a_dump_can_be_piped_and_shown_in_another_form() {
    let convert = ["-", "--dump-after", "infer", "--format", "ron"];
    let converted = Folder::new().garterc_reading(&convert, &dump_after("infer", "json"));
    assert_eq!(converted.succeeds(), dump_after("infer", "ron"));
}

#[test]
fn all_the_dumps_from_a_dump_are_those_after_it_or_the_last() {
    let folder = Folder::with("d/frame.ron", dump_after("frame", "ron"));
    folder.garterc(&["d/frame.ron", "--dump-after", "all", "-o", "d"]).succeeds();
    assert_eq!(folder.files().iter().filter(|file| file.contains("frame")).count(), 1);

    let folder = Folder::with("d.json", dump_after("emit", "json"));
    folder.garterc(&["d.json", "--dump-after", "all", "-o", "d"]).succeeds();
    let files = folder.files();
    assert_eq!((files.len(), folder.read(&files[0])), (3, dump_after("emit", "ron")));
}

#[test]
fn a_dump_keeps_its_options_and_cannot_go_back() {
    let folder = Folder::with("d.ron", dump_after("anf", "ron"));
    folder.garterc(&["d.ron", "-O2", "-S"]).succeeds();
    folder.garterc(&["d.ron", "-O0", "-S"]).fails(2, "the options that it was made with");
    folder.garterc(&["d.ron", "--dump-after", "infer"]).fails(2, "was made after `anf`");
    folder.garterc(&["d.ron", "-S", "--with", "anf=cat"]).fails(2, "was made after `anf`");
}

#[test]
fn no_absolute_path_gets_into_a_dump_or_the_assembly() {
    let folder = Folder::with("p.gtr", PROGRAM);
    let path = folder.path("p.gtr").display().to_string();
    for flags in [&["--dump-after", "emit"][..], &["-S", "-g"]] {
        let made_from = |file: &str| folder.garterc(&[&[file], flags].concat()).succeeds();
        assert_eq!(made_from(&path), made_from("p.gtr"));
    }
}

#[test]
fn a_dump_has_a_statement_a_line_and_fits_the_page() {
    for format in ["ron", "json"] {
        let dump = dump_after("anf", format);
        assert!(dump.matches("Let").count() >= 5, "{dump}");
        let neat = |line: &str| line.matches("Let").count() <= 1 && line.chars().count() <= 100;
        assert!(dump.lines().all(neat) && dump.lines().count() < 80, "{dump}");
    }
}

#[test]
fn a_dump_in_surface_is_read_checked_run_and_written() {
    let list = r#"Surface(main: ("1:1-2", List([("1:1-2", Int(7))], None)))"#;
    let syntax = garterc(&["-e", "1", "--dump-after", "parse"]).succeeds();
    let dump = syntax.replace(r#"Syntax(main: ("1:1-2", Int(1)))"#, list);
    let with = |dump: &str, flags: &[&str]| Folder::new().garterc_reading(flags, dump);
    let json = with(&dump, &["-", "--dump-after=parse", "--format=json"]).succeeds();
    assert!(json.contains(r#""program": {"Surface": "#), "{json}");
    assert_eq!(with(&json, &["-", "--dump-after=parse"]).succeeds(), dump);
    assert_eq!(with(&dump, &["run", "-", "--after=parse"]).succeeds(), "[7]\n");
    let no_case =
        dump.replace("List([(\"1:1-2\", Int(7))], None)", "Match((\"1:1-2\", Int(7)), [])");
    with(&no_case, &["run", "-"]).fails(1, "a match has no case");
}

#[test]
fn a_brief_dump_is_the_same_ron_without_its_places() {
    // The words of some RON, but for those that hold nothing but a place.
    let words = |ron: &str| -> Vec<String> {
        let words = ron.split(|next: char| next.is_whitespace() || "()[],".contains(next));
        let is_place = |word: &str| word.trim_matches('"').parse::<garter_ir::Place>().is_ok();
        let gone = |word: &str| ["", "place:", "From"].contains(&word) || is_place(word);
        words.filter(|word| !gone(word)).map(String::from).collect()
    };
    let folder = Folder::with("p.gtr", PROGRAM);
    folder.garterc(&["p.gtr", "-O0", "--dump-after=all", "-o", "whole"]).succeeds();
    folder.garterc(&["p.gtr", "-O0", "--dump-after=all", "-o", "brief", "--brief"]).succeeds();
    for (pass, number) in usual_passes(0).iter().zip(1..) {
        let [whole, brief] = ["whole", "brief"].map(|it| format!("{it}/{number:02}-{pass}.ron"));
        let (whole, text) = (folder.read(&whole), folder.read(&brief));
        assert_eq!(words(&text), words(whole.split_once("program:").unwrap().1), "{pass}");
        assert!(!text.contains("\"1:") && !text.contains("place:"), "{text}");
        folder.garterc(&["run", &brief]).fails(1, "A brief dump cannot be read back");
        folder.garterc_reading(&["run", "-"], &text).fails(1, "A brief dump cannot be read back");
    }
}

#[test]
fn a_brief_dump_keeps_a_name_that_looks_like_a_place() {
    let line =
        ["--lang=nano-ml", "-e", "(val 1:2-3 'HiddenPlace)", "--dump-after=label", "--brief"];
    let brief = garterc(&line).succeeds();
    assert!(brief.contains(r#"("1:2-3", None)"#) && brief.contains("\"HiddenPlace\""), "{brief}");
}

#[test]
fn a_fault_in_a_dump_has_its_line_and_column() {
    for (format, version) in [("ron", "format: "), ("json", "\"format\": ")] {
        let name = format!("d.{format}");
        let dump = dump_after("label", format);
        for (right, wrong, words) in [
            (&*format!("{version}1"), &*format!("{version}2"), "format version 2"),
            ("Lambda", "Lamda", "`Lamda`"),
            ("signature", "signatur", "`signatur`"),
            ("\"label\"", "\"lable\"", "did you mean `label`?"),
            ("\"1:30-31\"", "\"1:30\"", "is not a place"),
            ("\"adder\"", "17", "Malformed dump: "),
        ] {
            let line = dump[..dump.find(right).unwrap()].matches('\n').count() + 1;
            let folder = Folder::with(&name, dump.replacen(right, wrong, 1));
            folder.garterc(&["run", &name]).fails(1, &format!("{name}:{line}:")).fails(1, words);
        }
        let half: String = dump.split_inclusive('\n').take(20).collect();
        let ran = Folder::with(&name, half).garterc(&["run", &name]).fails(1, &format!("{name}:2"));
        assert!(ran.stderr.contains("cut short"), "{}", ran.stderr);
        Folder::with(&name, "").garterc(&["run", &name]).fails(1, &format!("{name}:1:1-"));
    }
}

#[test]
fn a_bare_value_is_told_its_variant() {
    for bare in ["3", "\"x\""] {
        let dump = dump_after("label", "ron").replace("Var(\"x\")", bare);
        Folder::with("d.ron", dump).garterc(&["run", "d.ron"]).fails(1, "as in `Int(3)`");
    }
}

#[test]
fn a_dump_is_checked() {
    let dump = dump_after("label", "ron").replace("Var(\"x\")", "Var(\"stranger\")");
    let line = dump[..dump.find("stranger").unwrap()].matches('\n').count() + 1;
    let ran = Folder::with("d.ron", dump).garterc(&["run", "d.ron"]);
    ran.fails(1, &format!("d.ron:{line}:")).fails(1, "stranger");
}

#[test]
fn a_dump_that_is_too_deep_is_refused() {
    let dump = dump_after("parse", "ron");
    let header = &dump[..dump.find("program:").unwrap()];
    let dump =
        format!("{header}program: Syntax(main: {}", "(\"1:1-2\", Prim(Not, [".repeat(400_000));
    Folder::with("d.ron", dump).garterc(&["run", "d.ron"]).fails(1, "nested too deeply");
}

#[test]
fn a_deep_program_has_a_dump_of_linear_size_that_reads_back() {
    let size = |depth: usize| {
        let folder =
            Folder::with("p.gtr", format!("{}0{}", "add1(".repeat(depth), ")".repeat(depth)));
        folder.garterc(&["p.gtr", "--dump-after", "label", "-o", "d.ron"]).succeeds();
        assert_eq!(folder.garterc(&["check", "d.ron"]).succeeds(), "Int\n");
        folder.read("d.ron").len()
    };
    assert!(size(5000) < 15 * size(500));
}

/// These files are never refreshed: what was once written must open for ever.
#[test]
fn the_dumps_of_format_version_1_still_run() {
    let fixtures = files_below(&Path::new(ROOT).join("tests/fixtures/format-1"));
    assert_eq!(fixtures.len(), 20, "each language, as RON and as JSON");
    for fixture in fixtures {
        let ran = run(Folder::new().command(GARTERC).arg("run").arg(&fixture), "0");
        assert_eq!(ran.fails(1, ERROR).stdout, "(<function>, 2)\n", "{}", fixture.display());
    }
}
