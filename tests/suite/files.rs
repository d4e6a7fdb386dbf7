//! Files as people save and name them, and that none is lost.

use crate::support::{Folder, can_link, skip};

const CLEAN: &str = "// größe\nlet é = 20 in\né + 22\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_source_or_a_dump_gives_the_same_assembly_however_it_was_saved() {
    let folder = Folder::with("p.gtr", CLEAN);
    let dump =
        |form| folder.garterc(&["p.gtr", "-O0", "--dump-after=infer", "--format", form]).succeeds();
    for (name, text) in [
        ("p.gtr", CLEAN.into()),
        ("p.ron", dump("ron")),
        ("p.json", dump("json")),
        ("p.nano", "-- größe\nlet é = 20 in\n  é + 22\n".into()),
        ("p.nml", "; größe\n(val é\n  (+ 20 22))\n".into()),
        ("p.tus", "; größe\n(val é\n  (+ 20 22))\n".into()),
        ("p.lam", "-- größe\nlet é = 20 in\n  é + 22\n".into()),
    ] {
        let compile = |bytes: &[u8]| Folder::with(name, bytes).garterc(&[name, "-S", "-O0"]);
        let assembly = compile(text.as_bytes()).succeeds();
        let saved: [Vec<u8>; 8] = [
            format!("\u{feff}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().replace("\n  ", "\n\t ").into(),
            text.replace(' ', "\u{a0}").replacen('é', "e\u{301}", 2).into(),
            text.chars().map(|latin1| latin1 as u8).collect(),
            utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
        ];
        for (way, bytes) in saved.iter().enumerate() {
            assert_eq!(compile(bytes).succeeds(), assembly, "{name}, saved in way {way}");
        }
    }
}

#[test]
fn a_file_may_have_any_name() {
    let names =
        ["P.GTR", "my first.gtr", "練習/задача.gtr", "-dash.gtr", "-out.gtr", "q\"\\$x;.gtr"];
    for name in names {
        let folder = Folder::with(name, "1 / 0");
        let error = format!("{name}:1:1-6: Error: division by zero");
        folder.garterc(&["run", "-g", name]).fails(1, &error);
        folder.garterc(&[name, "--dump-after", "anf", "-o", "D.RON"]).succeeds();
        folder.garterc(&["run", "D.RON"]).fails(1, &error);
        if can_link() {
            folder.garterc(&[name]).succeeds();
            assert_eq!(folder.files().len(), 3, "{name}");
        }
    }
}

#[test]
fn the_ending_chooses_the_language_in_either_case_unless_a_flag_does() {
    let folder = Folder::with("p.NANO", "\\x -> x + 1");
    assert_eq!(folder.garterc(&["check", "p.NANO"]).succeeds(), "Int -> Int\n");
    folder.garterc(&["check", "p.NANO", "--lang", "garter"]).fails(1, "p.NANO:1:1-");
}

#[test]
fn what_is_garter_only_by_default_is_told_its_language() {
    let said =
        |name, text| Folder::with(name, text).garterc(&["check", name]).fails(1, ":1:").stderr;
    assert!(said("p.hs", "\\x -> x").contains("`--lang nano`"));
    assert!(said("p.scm", "(val x 1)").contains("`--lang nano-ml`"));
    assert!(said("p.scm", "(lambda ([x : int]) x)").contains("`--lang typed-uscheme`"));
    assert!(said("p.txt", "𝜆x. x").contains("`--lang lambda`"));
    assert!(!said("p.gtr", "\\x -> x").contains("--lang"));
    assert!(!said("p.txt", "print 1").contains("--lang"));
}

#[test]
fn the_text_of_a_dump_points_to_the_dump() {
    let folder = Folder::with("p.gtr", "input() + 1");
    folder.garterc(&["p.gtr", "--dump-after", "anf", "-o", "anf.ron"]).succeeds();
    folder.garterc(&["p.gtr", "--dump-after=anf", "--format=text", "-o", "anf.txt"]).succeeds();
    let ran = folder.garterc(&["run", "anf.txt"]).fails(1, "anf.txt:");
    assert!(ran.stderr.contains("edit and run anf.ron"), "{}", ran.stderr);
}

#[test]
fn a_name_with_spaces_is_told_to_have_quotes() {
    Folder::with("my p.gtr", "1").garterc(&["run", "my", "p.gtr"]).fails(2, "'my p.gtr'");
}

#[test]
fn what_is_no_program_is_called_what_it_is() {
    let check = |bytes: &[u8]| Folder::with("p.gtr", bytes).garterc(&["check", "p.gtr"]);
    check(b"").fails(1, "p.gtr:1:1-").fails(1, "empty");
    check(b"\x7fELF\x02\x01\x01\0\0\0\0\0").fails(1, "binary file");
    check(b"{\\rtf1\\ansi 1 + 2}").fails(1, "save it as plain text");
    check(&vec![b' '; (16 << 20) + 1]).fails(1, "the limit for a source is 16 MB");
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::with("p.gtr", CLEAN);
    folder.shell("cp p.gtr prog; cp p.gtr other.gtr; ln -s p.gtr link").succeeds();
    let mut lines = vec![
        "garterc p.gtr -o p.gtr",
        "garterc p.gtr -o other.gtr",
        "garterc p.gtr -S -o ./p.gtr",
        "garterc p.gtr -S -o link",
        "garterc link --dump-after parse -o \"$PWD/p.gtr\"",
    ];
    if can_link() {
        lines.extend(["garterc prog", "garterc - -S -o prog <prog"]);
    }
    for line in lines {
        folder.shell(line).fails(2, "overwrite");
    }
    assert!(folder.files().iter().all(|file| folder.read(file) == CLEAN));
}

#[test]
fn an_output_is_whole_or_as_it_was() {
    let folder = Folder::with("out", "precious");
    folder.garterc(&["-e", "1 +", "-o", "out"]).fails(1, "<expression>:1:");
    // To the compiler, a limit on the size of files is a full disk.
    let full = "ulimit -f 1; TMPDIR=. garterc -e 'input() + 1' -o out";
    folder.shell(&format!("{full} --dump-after emit")).fails(2, "cannot write out");
    if can_link() {
        folder.shell(full).fails(2, "cannot use the temporary folder");
    }
    folder.garterc(&["-e", "1", "-S", "-o", "no/such/folder"]).fails(2, "cannot write no/such");
    assert_eq!((folder.files(), folder.read("out")), (vec!["out".into()], "precious".into()));
}

#[test]
fn an_interrupt_while_linking_leaves_nothing() {
    if !can_link() {
        return;
    }
    // This linker stands for a user who stops both at the worst moment. It is with SIGTERM, since a
    // test that was started in the background ignores Ctrl-C.
    let folder = Folder::with("bin/ld", "#!/bin/sh\nkill -TERM $PPID $$\n");
    let ran = folder.shell("chmod +x bin/ld; TMPDIR=. PATH=bin:$PATH exec garterc -e 1");
    assert_eq!((ran.status, &*ran.stderr), (None, ""));
    assert_eq!(folder.shell("ls -A").succeeds(), "bin\n");
}

#[test]
fn a_closed_pipe_ends_it_quietly_and_a_full_device_does_not() {
    let text: String = (0..3000).map(|n| format!("let x{n} = {n} in\n")).collect();
    let folder = Folder::with("p.gtr", text + "0");
    let line = "(garterc p.gtr --dump-after parse; echo $? >status) | head -n 1";
    assert_eq!(folder.shell(line).succeeds().lines().count(), 1);
    assert_eq!(folder.read("status"), "0\n");
    if cfg!(target_os = "linux") || skip("Linux") {
        folder.shell("garterc -e 1 -S >/dev/full").fails(2, "cannot write standard output");
    }
}

#[test]
fn a_link_or_a_pipe_as_the_output_stays_what_it_is() {
    let folder = Folder::with("real.s", "");
    let line = "ln -s real.s link.s && garterc -e 1 -S -o link.s && test -L link.s && mkfifo pipe && \
                { garterc -e 1 -S -o pipe & cmp pipe real.s; wait; } && test -p pipe";
    folder.shell(line).succeeds();
}

#[test]
fn a_stream_as_the_output_is_added_to() {
    let folder = Folder::with("log", "earlier\n");
    folder.shell("garterc -e 7 --dump-after parse --format text -o /dev/stdout >>log").succeeds();
    assert_eq!(folder.read("log"), "earlier\n7\n");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs Linux")]
fn a_signal_that_is_ignored_stays_so() {
    let line = "trap '' HUP; exec garterc run -e 7 --with 'elide=kill -HUP $PPID; cat'";
    assert_eq!(Folder::new().shell(line).succeeds(), "7\n");
}

#[test]
fn runs_in_one_folder_do_not_collide() {
    if !can_link() {
        return;
    }
    let line = "for n in 1 2 3 4; do garterc run -e $n >out$n & garterc -e 9 -o same & done; wait
                cat out?; ./same; ls -A | wc -l";
    assert_eq!(Folder::new().shell(line).succeeds(), "1\n2\n3\n4\n9\n5\n");
}
