//! A class as the usual services export it. Whatever is in it gets a row.

use std::fs;
use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::support::{Scratch, assert_has};

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(vec![]));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn solution(scratch: &Scratch) -> Vec<u8> {
    scratch.output(&["skeleton", "elide", "-o", "solution", "--solution"]);
    scratch.read("solution/src/elide.rs").into()
}

#[test]
fn each_layout_is_read_and_the_rest_is_explained() {
    let scratch = Scratch::new();
    let pass = &solution(&scratch)[..];
    let project = zip(&[
        ("hw\\src\\elide.rs", pass),
        ("__MACOSX/hw/src/a.rs", b""),
        ("hw/target/a.zip", b""),
    ]);
    let mut deep = zip(&[("elide.rs", pass)]);
    for _ in 0..3 {
        deep = zip(&[("a.zip", &deep)]);
    }
    let names = Vec::from_iter((0..5001).map(|number| format!("{number}.rs")));
    let class = zip(&[
        ("Ann Lee_12_assignsubmission_file_/hw.zip", &zip(&[("inner.zip", &project)])),
        ("Ann Lee_12_assignsubmission_file_/report.pdf", b""),
        ("leebo_LATE_34_567_elide-2.rs", pass),
        ("leebo_LATE_34_568_notes.txt", b""),
        ("plain.zip", &project),
        ("broken.zip", &project[..100]),
        ("deep.zip", &deep),
        ("escapes.zip", &zip(&[("../elide.rs", pass)])),
        ("many.zip", &zip(&Vec::from_iter(names.iter().map(|it| (it.as_str(), &b""[..]))))),
        ("tarred.tar.gz", b""),
        ("two.zip", &zip(&[("old/src/elide.rs", b""), ("new/src/elide.rs", pass)])),
    ]);
    fs::write(scratch.path("class.zip"), class).unwrap();

    let marks = scratch.marks("elide", "class.zip");
    assert_eq!(marks.len(), 9, "{marks:?}");
    for name in ["Ann Lee_12_assignsubmission_file_", "leebo_LATE_34", "plain.zip"] {
        assert_eq!(marks[name]["score"], "100", "{:?}", marks[name]);
    }
    for (name, why) in [
        ("broken.zip", "cannot unpack broken.zip"),
        ("deep.zip", "more than 3 deep"),
        ("escapes.zip", "leads outside"),
        ("many.zip", "more than 5000 files"),
        ("tarred.tar.gz", "only zips"),
        ("two.zip", "more than one project"),
    ] {
        assert_eq!(marks[name]["score"], "", "{name}");
        assert_has(&marks[name]["notes"], why);
    }
}

#[test]
fn an_export_from_gradescope_gets_its_names_and_a_report_each() {
    let scratch = Scratch::new();
    let pass = String::from_utf8(solution(&scratch)).unwrap();
    let export = "class/assignment_7_export";
    scratch.write(&format!("{export}/submission_1/elide.rs"), &pass);
    scratch.write(&format!("{export}/submission_2/hw/src/elide.rs"), "fn broken(");
    let names = "---\nsubmission_1:\n  :submitters:\n  - :name: First Student\n    :sid: '1'\n";
    scratch.write(&format!("{export}/submission_metadata.yml"), names);

    let table = scratch.output(&["grade", "elide", "class", "--feedback", "reports"]);
    assert_eq!(table.lines().count(), 3, "{table}");
    assert_has(&table, "\"submission_1\",100,");
    assert_has(&table, "By First Student.");
    assert_has(&scratch.read("reports/submission_1.txt"), "Score for elide: 100 / 100");
    assert_has(&scratch.read("reports/submission_2.txt"), "does not compile");
}
