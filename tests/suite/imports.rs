//! What an `import` finds on a real disk, and what is said when a file cannot see a name.

use crate::support::{Folder, Ran};

fn run(imported: &str, program: &str) -> Ran {
    let folder = Folder::with("u.gtr", imported);
    folder.write("lib/empty.gtr", "// nothing\n");
    folder.garterc(&["run", "-e", program])
}

#[test]
fn a_fault_is_told_as_it_is() {
    let import = |path| format!("import \"{path}\" in z");
    run("(let z = print(1) in z)", &import("u.gtr")).fails(1, "Unbound variable 'z'");
    run("", &import("lib")).fails(1, "Cannot import lib: it is a folder");
    run("", &import("lib/empty.gtr")).fails(1, "lib/empty.gtr:1:1-1: Syntax error");
}

#[test]
fn the_prompt_loads_no_name_from_inside_a_bracket() {
    let folder = Folder::with("u.gtr", "(let z = 1 in z)");
    let Ran { stdout, stderr, .. } = folder.garterc_reading(&["repl"], ":load u.gtr\nz");
    assert!(stdout == "1 : Int\n" && stderr.contains("Unbound variable 'z'"), "{stdout}{stderr}");
}

#[test]
fn a_file_sees_only_its_own_imports() {
    for (imported, own, rest, first_line) in [
        ("def g(y): secret in 0", "let secret = 1 in", "0", "Unbound variable 'secret'"),
        ("def g(y): Secret in 0", "type T = Secret in", "0", "Unbound constructor 'Secret'"),
        ("type U = U(T) in 0", "type T = A in", "0", "Unbound type 'T'"),
        ("def mk(x) :: (T) => T: x in 0", "type T = A in", "mk(A)", "cannot unify T' and T"),
    ] {
        for program in [
            format!("{own} import \"u.gtr\" in {rest}"),
            format!("import \"u.gtr\" in {own} {rest}"),
        ] {
            let error = run(imported, &program).fails(1, first_line).stderr;
            assert!(error.contains("hint: a file sees only its own imports"), "{error}");
        }
    }
}

#[test]
#[cfg(unix)]
fn a_file_is_taken_once_by_any_link_in_any_order() {
    let folder = Folder::with("a.gtr", "type A = A in 0");
    folder.write("c.gtr", "let outer = 1 in 0");
    folder.write("sub/c.gtr", "let inner = 2 in 0");
    folder.write("sub/b.gtr", "import \"../a.gtr\" in import \"c.gtr\" in type B = B in 0");
    std::os::unix::fs::symlink(folder.path("sub/b.gtr"), folder.path("link.gtr")).unwrap();
    std::fs::hard_link(folder.path("a.gtr"), folder.path("hard.gtr")).unwrap();
    let mut names = ["link.gtr", "sub/b.gtr", "c.gtr", "hard.gtr"];
    for _ in 0..names.len() {
        let imports = names.map(|name| format!("import \"{name}\" in ")).concat();
        folder.write("p.gtr", imports + "((A, B), (outer, inner))");
        assert_eq!(folder.garterc(&["run", "p.gtr"]).succeeds(), "((A, B), (1, 2))\n");
        let dump = folder.garterc(&["p.gtr", "--dump-after=import", "--format=ron"]).succeeds();
        assert!(dump.contains("\"sub/b.gtr\"") && !dump.contains("/sub/b.gtr"), "{dump}");
        names.rotate_left(1);
    }
}
