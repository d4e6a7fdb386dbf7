//! `garter-course exam`.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::Command;
use std::{env, fs, io};

use crate::support::{Ran, Scratch, assert_has, files_below, run};

const ALL: &str = "unify infer reduce anf liveness";

fn exam(scratch: &Scratch, words: &str) -> Ran {
    let mut tool = Command::new(env!("CARGO_BIN_EXE_garter-course"));
    run(tool.arg("exam").args(words.split(' ')).current_dir(scratch.path("")))
}

/// Sets an exam for a roster, in the folder of the roster's name.
#[track_caller]
fn set(scratch: &Scratch, roster: &str, students: &str, words: &str) {
    scratch.write(roster, students);
    let folder = roster.split('.').next().unwrap();
    let ran = exam(scratch, &format!("{words} --students {roster} -o {folder}"));
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
}

/// The questions of a document, without their headings.
fn questions(document: &str) -> Vec<&str> {
    let sections = document.split(r"\words{Question").skip(1);
    sections.map(|section| section.split_once('\n').unwrap().1).collect()
}

#[test]
fn a_paper_depends_on_the_seed_and_the_name_alone() {
    let (scratch, ada) = (Scratch::new(), "papers/Ada-Byron.tex");
    set(&scratch, "alone.txt", "Ada Byron\n", &format!("{ALL} --seed 1"));
    let roster = "\u{feff}Last name;First name\r\nTuring;Alan\r\nByron;Ada\r\nByron;Ada\r\n";
    set(&scratch, "class.csv", roster, &format!("{ALL} --seed 1"));
    set(&scratch, "resit.txt", "Ada Byron\n", &format!("{ALL} --seed 2"));
    let paper = scratch.read(&format!("alone/{ada}"));
    assert_eq!(paper, scratch.read(&format!("class/{ada}")));
    for other in ["class/papers/Ada-Byron-2.tex", "resit/papers/Ada-Byron.tex"] {
        let other = scratch.read(other);
        assert!(
            questions(&paper).iter().zip(questions(&other)).all(|(ours, theirs)| *ours != theirs)
        );
    }
    for answer in ["split", ":=", "fails", "jump\\ j", "Church"] {
        assert!(
            !questions(&paper)
                .concat()
                .replace("is split", "")
                .replace("it fails", "")
                .contains(answer),
            "{answer}"
        );
    }
}

#[test]
fn questions_differ_and_have_one_measure() {
    let (scratch, students) = (Scratch::new(), 8);
    let roster = String::from_iter((0..students).map(|number| format!("Student {number}\n")));
    set(&scratch, "class.txt", &roster, &format!("{ALL} --seed 3 --lang nano"));
    let keys = files_below(&scratch.path("class/keys"));
    let keys = Vec::from_iter(keys.iter().map(|key| fs::read_to_string(key).unwrap()));
    let kind = |index: usize| keys.iter().map(move |key| questions(key)[index]);
    let counts =
        |index, piece: &str| BTreeSet::from_iter(kind(index).map(|it| it.matches(piece).count()));
    for index in 0..5 {
        assert_eq!(BTreeSet::from_iter(kind(index)).len(), students);
    }
    assert_eq!(counts(0, r"split\ into"), [9].into());
    assert_eq!(counts(0, "Unifier:"), [1, 2].into());
    assert_eq!(counts(1, r"\vskip2pt"), [25].into());
    assert_eq!(counts(1, r"\ /\ "), [4].into());
    assert_eq!(counts(2, r"$\to$"), [4].into());
    assert_eq!((counts(3, r"let\ "), counts(3, r"join\ ")), ([7].into(), [1].into()));
    assert_eq!(counts(4, r"\vskip2pt"), [15].into());
}

#[test]
fn names_stay_text_and_every_notation_compiles() {
    let scratch = Scratch::new();
    let names =
        ["\\input{x} 50% & _#$^~", "../../Nguyễn Đặng", "李明", "ann lee", "Ann Lee", "nul", "?"];
    set(&scratch, "odd.txt", &names.join("\n"), "anf --seed 4");
    let papers = files_below(&scratch.path("odd/papers"));
    let stems =
        BTreeSet::from_iter(papers.iter().map(|it| it.file_stem().unwrap().to_str().unwrap()));
    assert_eq!(
        stems,
        ["input-x-50", "Nguyễn-Đặng", "李明", "ann-lee", "Ann-Lee-2", "student-nul", "student"]
            .into()
    );

    let mut documents = papers;
    for language in ["garter", "nano", "nano-ml", "lambda"] {
        set(
            &scratch,
            &format!("{language}.txt"),
            "Ada",
            &format!("{ALL} --seed 5 --lang {language}"),
        );
        documents.extend(files_below(&scratch.path(language)));
    }
    assert_has(&scratch.read("nano-ml/papers/Ada.tex"), r"(lambda\ (");
    if Command::new("pdflatex").arg("--version").output().is_err() {
        assert!(env::var_os("GARTER_SKIP_NOTHING").is_none(), "this test needs `pdflatex`");
        return drop(writeln!(io::stderr(), "skipped compiling the exams: it needs `pdflatex`"));
    }
    // One run of TeX for all, since each takes a while to start.
    let documents = Vec::from_iter(documents.iter().map(|it| fs::read_to_string(it).unwrap()));
    let (start, end) = (r"\begin{document}", r"\end{document}");
    let bodies =
        documents.iter().map(|it| it.split_once(start).unwrap().1.replace(end, r"\newpage"));
    let preamble = documents[0].split_once(start).unwrap().0;
    scratch.write("all.tex", &format!("{preamble}{start}{}{end}", String::from_iter(bodies)));
    let mut tex = Command::new("pdflatex");
    let tex = tex
        .args(["-interaction=nonstopmode", "-halt-on-error", "all.tex"])
        .current_dir(scratch.path(""));
    let status = tex.output().unwrap().status;
    let log = String::from_utf8_lossy(&fs::read(scratch.path("all.log")).unwrap()).into_owned();
    assert!(
        status.success()
            && !["Overfull", "Missing character", "Warning"].iter().any(|it| log.contains(it)),
        "{log}"
    );
}

#[test]
fn a_fault_is_named_and_nothing_is_written() {
    let scratch = Scratch::new();
    scratch.write("one.txt", "Ada\n");
    scratch.write("none.txt", "\n");
    scratch.write("book.xlsx", "PK\u{3}\u{4}\0\0");
    scratch.write("gap.csv", "name,id\nAda,1\n,2\n");
    for (words, message) in [
        ("--students one.txt", "name the kinds"),
        ("essay --students one.txt", "not `essay`"),
        ("anf --lang c --students one.txt", "--lang is one of garter"),
        ("anf --students none.txt", "none.txt has no names"),
        ("anf --students book.xlsx", "save it as CSV"),
        ("anf --students gap.csv", "gap.csv:3: this row has no name"),
    ] {
        let ran = exam(&scratch, &format!("{words} --seed 1 -o out"));
        assert_eq!(ran.status, Some(2));
        assert_has(&ran.stderr, message);
        assert!(!scratch.path("out").exists());
    }
    assert_has(&exam(&scratch, "anf --students one.txt --seed 1 -o .").stderr, "is not empty");
}
