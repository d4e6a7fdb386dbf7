//! For each assignment: the skeleton scores nothing, the solution everything, and each solution in
//! `planted/` what its comments say.
//!
//! A planted file has `// hole NAME` before the code for each hole that it fills. It must lose marks
//! in the steps after `// loses:`, lose none in those after `// keeps:`, and score no more than
//! `// at most:`. With none of these, it must get full marks. `// with:` adds another file's holes.

use std::fs;
use std::path::Path;

use crate::support::{COURSE, Row, Scratch, assert_has, files_below};

macro_rules! assignments {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            try_out(stringify!($name));
        })*

        #[test]
        fn the_list_has_them_all_in_order() {
            let list = Scratch::new().output(&["list"]);
            let names = Vec::from_iter(list.lines().map(|line| line.split(' ').next().unwrap()));
            assert_eq!(names, [$(stringify!($name)),*]);
        }
    };
}

assignments!(parse cover decide label infer elide anf inline prune peephole close select regalloc emit collect);

fn try_out(name: &str) {
    let scratch = Scratch::new();
    scratch.output(&["skeleton", name, "-o", "class/untouched"]);
    scratch.output(&["skeleton", name, "-o", "class/solution", "--solution"]);
    let folder = Path::new(COURSE).join("assignments").join(name).join("planted");
    let read =
        |label: &str| fs::read_to_string(folder.join(label).with_extension("holes")).unwrap();
    let mut planted = vec![];
    for path in files_below(&folder) {
        let label = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let mut text = read(&label);
        text +=
            &text.lines().find_map(|it| it.strip_prefix("// with: ")).map(read).unwrap_or_default();
        let fillings = text.split("\n// hole ").skip(1).map(|part| part.split_once('\n').unwrap());
        scratch.plant(name, &format!("class/{label}"), &Vec::from_iter(fillings));
        planted.push((label, text));
    }

    let marks = scratch.marks(name, "class");
    for (label, row) in &marks {
        assert_eq!(row["notes"], "", "{label}");
    }
    assert_eq!(marks["untouched"]["score"], "0");
    assert_eq!(marks["solution"]["score"], "100", "{:?}", marks["solution"]);
    for (label, text) in planted {
        compare(&label, &text, &marks[&label], &marks["solution"]);
    }

    // A skeleton's own tests take long to build, so only a long run tries those of all.
    let is_usual = ["anf", "infer", "regalloc"].contains(&name);
    if !is_usual && std::env::var_os("GARTER_ROUNDS").is_none() {
        return;
    }
    let practice = scratch.cargo_test("class/untouched", "", None);
    assert!(!practice.stderr.contains("warning"), "{}", practice.stderr);
    assert_has(&practice.stdout, "FAILED. 0 passed");
    // The hole that it names is the one that the pass stopped at.
    let (before, after) = practice.stdout.split_once("The next hole to fill is `").unwrap();
    let stopped_at = before.rsplit_once("not yet implemented: hole ").unwrap().1;
    assert_eq!(stopped_at.split(':').next(), after.split('`').next());
    if is_usual {
        let practice = scratch.cargo_test("class/solution", "", None);
        assert_eq!(practice.status, Some(0), "{}{}", practice.stderr, practice.stdout);
    }
}

fn compare(label: &str, text: &str, row: &Row, full: &Row) {
    let words = |key: &str| {
        let line = text.lines().find_map(|line| line.strip_prefix(key));
        Vec::from_iter(line.unwrap_or_default().split_whitespace())
    };
    let (loses, keeps, most) = (words("// loses:"), words("// keeps:"), words("// at most:"));
    let number = |text: &str| text.parse::<f64>().unwrap();
    assert!(loses.iter().all(|&step| number(&row[step]) < number(&full[step])), "{label}: {row:?}");
    assert!(keeps.iter().all(|&step| row[step] == full[step]), "{label}: {row:?}");
    match most[..] {
        [most] => assert!(number(&row["score"]) <= number(most), "{label}: {row:?}"),
        _ => assert_eq!(row["score"] == "100", loses.is_empty(), "{label}: {row:?}"),
    }
}
