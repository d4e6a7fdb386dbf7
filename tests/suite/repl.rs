//! `garterc repl`, on a pipe and on a pseudo-terminal.

use expect_test::{Expect, expect};

use crate::support::{Folder, Ran};

/// Pipes the entries in. Gives the answers and the first line of each message, in their order.
fn session(folder: &Folder, flags: &str, entries: &str) -> Ran {
    folder.write("entries", entries);
    let mut ran = folder.shell(&format!("garterc repl {flags} <entries 2>&1"));
    let is_snippet = |line: &&str| {
        let line = line.trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ');
        line.starts_with(['|', '=']) || line.starts_with("::: ") || line.starts_with("--> ")
    };
    ran.stdout =
        ran.stdout.lines().filter(|it| !is_snippet(it)).map(|it| format!("{it}\n")).collect();
    ran
}

#[track_caller]
fn check(flags: &str, entries: &str, status: i32, expected: Expect) {
    let ran = session(&Folder::new(), flags, entries);
    expected.assert_eq(&ran.stdout);
    assert_eq!(ran.status, Some(status));
}

#[test]
fn definitions_stay_and_nothing_runs_twice() {
    let entries = r#"let x = print(20)
def add(y): x + y
let x = true
let x = x, (a, b) = ("a\n", []) // a comment
(add(1), (x, a))
a
[1, ...b] == [1]
let n = input()
3 4
(n, input())
let n = 0 in n
n
def even(n): n == 0 || odd(n - 1) and
    odd(n):
      n != 0 && even(n - 1)
in
in even(
  2)
:type even(print(1))
:quit
1
"#;
    check(
        "",
        entries,
        0,
        expect![[r#"
        20
        x : Int
        add : (Int) => Int
        x : Bool
        x : Bool
        a : String
        b : forall a. List[a]
        (21, (true, "a\n")) : (Int, (Bool, String))
        "a\n" : String
        true : Bool
        n : Int
        (3, 4) : (Int, Int)
        0 : Int
        3 : Int
        even : (Int) => Bool
        odd : (Int) => Bool
        true : Bool
        Bool
    "#]],
    );
}

#[test]
fn a_value_keeps_its_type_whatever_is_declared_later() {
    let entries = r#"let some = Some("a")
type T =
  | A
  | B(Int)
let old = [B(1), A]
def count(t): match t: case A: 0 case B(n): n end
type T = B | A(T) | C
(sort(old), sort([C, A(B), B]))
(map(count, old), old == old)
count(B)
match some: case None: "" case Some(s): s ++ "b" end
some == Some("a")
type Option = None | Some(Bool, Bool)
(some, (Some(true, true), find(lambda(n): n > 1, [1, 2])))
match B: case B: 1 end
def map(f): 0
(map(1), (fromChars([104, -1]), reverse([1, 2])))
def nil() as () => List[a]: false
type Box = Box(List[Int])
Box(nil())
length(nil())
"#;
    check(
        "",
        entries,
        1,
        expect![[r#"
        some : Option[String]
        A : T
        B : (Int) => T
        old : List[T]
        count : (T) => Int
        B : T
        A : (T) => T
        C : T
        ([A, B(1)], [B, A(B), C]) : (List[T], List[T])
        ([1, 0], true) : (List[Int], Bool)
        <entry 8>:1:1-9: Type error: cannot unify T and T
        "ab" : String
        true : Bool
        None : Option
        Some : (Bool, Bool) => Option
        (Some("a"), (Some(true, true), Some(2))) : (Option[String], (Option, Option[Int]))
        <entry 13>:1:1-8: Missing case: `A(_)`, `C`
        map : forall a. (a) => Int
        (0, ("h�", [2, 1])) : (Int, (String, List[Int]))
        nil : forall a. () => List[a]
        Box : (List[Int]) => Box
        Box(false) : Box
        <entry 19>:1:1-14: Type error: cannot unify List[a] and List[b]
    "#]],
    );
}

#[test]
fn a_fault_ends_its_entry_alone_and_is_placed_within_it() {
    let entries = "def half(n):\n  100 / n\nlet a = 1, b = half(0)\na\n1 + true\n1 + * 2\nhalf(5)\n\
                   :type  half(true)\n:tpye 1\n:after infre 1\n:load nowhere.gtr\n:type\n(1,\n:type half\nlet z =";
    check(
        "",
        entries,
        1,
        expect![[r#"
        half : (Int) => Int
        <entry 1>:2:3-10: Error: division by zero
        <entry 3>:1:1-2: Unbound variable 'a'
        <entry 4>:1:1-9: Type error: cannot unify Int and Bool
        <entry 5>:1:5-6: Syntax error: expected an expression but found `*`
        20 : Int
        <entry 7>:1:8-18: Type error: cannot unify Int and Bool
        garterc: there is no command `:tpye`; did you mean `:type`?
        `:help` lists them
        garterc: there is no pass `infre`; did you mean `infer`?
        `garterc --list-passes` shows them all
        garterc: cannot load nowhere.gtr: there is no such file
        garterc: write `:type E`
        <entry 12>:1:4-4: Syntax error: expected an expression but found the end of the text
        (Int) => Int
        <entry 14>:1:8-8: Syntax error: expected an expression but found the end of the text
    "#]],
    );
    let hinted =
        Folder::new().garterc_reading(&["repl"], "let total = 1\ntype T = Leaf\ntotl\nLeef");
    assert!(hinted.stderr.contains("mean `total`?") && hinted.stderr.contains("mean `Leaf`?"));
}

#[test]
fn the_heap_outlives_collections_and_limits() {
    let entries = "let xs = map(lambda(n): (show(n), lambda(): n), range(0, 300))\n\
                   def deep(n): 1 + deep(n)\ndeep(0)\ndef grow(ys): grow([1, ...ys])\ngrow([])\n\
                   length(range(0, 5000))\nmap(lambda(p): (p[0], p[1]()), drop(298, xs))\n";
    let folder = Folder::with("entries", entries);
    let ran = folder.shell("GARTER_HEAP=256K GARTER_STACK=64K garterc repl <entries");
    assert_eq!(ran.stderr, "Error: stack overflow\nError: out of memory\n");
    assert!(ran.stdout.ends_with("[(\"298\", 298), (\"299\", 299)] : List[(String, Int)]\n"));
}

#[test]
fn a_file_is_taken_once_and_sees_no_name_of_the_prompt() {
    let folder =
        Folder::with("lib/a.gtr", "type T = T(Int) in\nlet one = print(T(abs(-1))) in\nprint(0)");
    folder.write("lib/b.gtr", "import \"a.gtr\" in\ndef same(t): t == one in\nsame(one)");
    folder.write("bad.gtr", "def f(x): x + mine in 0");
    let entries = "def abs(n): true\nlet mine = 1\nimport \"lib/a.gtr\"\nlet first = one\nlet one = 2\n\
                   import \"lib/b.gtr\"\n(same(first), same(T(2)))\nimport \"bad.gtr\"\n\
                   :load lib/a.gtr\n:after declare abs(1)\n";
    expect![[r#"
        abs : forall a. (a) => Bool
        mine : Int
        T(1)
        T : (Int) => T
        one : T
        first : T
        one : Int
        T : (Int) => T
        one : T
        same : (T) => Bool
        (true, false) : (Bool, Bool)
        bad.gtr:1:15-19: Unbound variable 'mine'
        T(1)
        T : (Int) => T
        one : T
        def abs(n): true in
        abs(1)
    "#]]
    .assert_eq(&session(&folder, "", entries).stdout);
    expect![[r#"
        T(1)
        T : (Int) => T
        one : T
        same : (T) => Bool
        true : Bool
    "#]]
    .assert_eq(&session(&folder, "lib/b.gtr", "same(T(1))").stdout);
    folder.garterc(&["repl", "nowhere.gtr"]).fails(2, "cannot read nowhere.gtr");
}

#[test]
fn a_type_that_a_file_makes_by_trust_keeps_its_name_and_stays_one_type() {
    let folder = Folder::with("t.gtr", "def make(n) as (Int) => T: n in 0");
    folder.write("u.gtr", "import \"t.gtr\" in def take(t) :: (T) => Int: 1 in 0");
    let entries = "import \"t.gtr\" in type T = A\nA == make(1)\nimport \"u.gtr\"\ntake(make(1))";
    expect![[r#"
        make : (Int) => T
        A : T
        <entry 2>:1:1-13: Type error: cannot unify T and T
        make : (Int) => T
        take : (T) => Int
        1 : Int
    "#]]
    .assert_eq(&session(&folder, "", entries).stdout);
}

#[test]
fn after_a_pass_earlier_code_has_the_errors_of_its_own_entry() {
    let folder = Folder::with("a.gtr", "def halve(n): 2 / n in 0");
    for (language, entries, places) in [
        (
            "garter",
            "import \"a.gtr\"\ndef f(x): abs(x)\n:after emit halve(f(input()) - 9)",
            &["a.gtr:1:15-20", "<entry 2>:1:11-17", "<entry 3>:1:21-28"][..],
        ),
        ("garter", "def f(x) as (Int) => Int: let 1 = x in 2\n:after emit f", &["<entry 1>:1:31"]),
        ("nano", "let f x = head x\n:after emit f", &["<entry 1>:1:11"]),
        ("nano-ml", "(define f (x) (car x))\n:after emit (f '())", &["<entry 1>:1:15"]),
    ] {
        let assembly = folder.garterc_reading(&["repl", "--lang", language], entries).succeeds();
        assert!(places.iter().all(|place| assembly.contains(place)), "{assembly}");
    }
}

#[test]
fn the_commands_see_the_earlier_definitions() {
    let entries =
        "let k = 3\ndef f(x): x * k\nlet k = f(2)\nlet unused = 0\n:after anf f(k)\n:t f\n";
    check(
        "",
        entries,
        0,
        expect![[r#"
        k : Int
        f : (Int) => Int
        k : Int
        unused : Int
        let k = 3
        def f(x):
          let t = x * k
          return t
        let k#2 = f(2)
        return f(k#2)
        (Int) => Int
    "#]],
    );
    let folder = Folder::new();
    let explained = session(&folder, "", "def id(x): x\n:explain id(1)\n:help\n").succeeds();
    let alone = ["explain", "-e", "id(1)", "--assume", "id : forall a. (a) => a"];
    let alone = folder.garterc(&alone).succeeds();
    assert_eq!(explained.lines().nth(1), alone.lines().next());
    assert!(explained.contains(":after PASS E"), "{explained}");
    for (language, entries) in [
        (
            "garter",
            "type T = A(Int)\ntype T = A | B\ndef f(t): match t: case A: \"a\" case B: show(t) end\n:after emit f(A)",
        ),
        ("nano", "let f x = head x\n:after emit f [1]"),
        ("nano-ml", "(define f (x) (car x))\n:after emit (f '(1))"),
    ] {
        let assembly = folder.garterc_reading(&["repl", "--lang", language], entries).succeeds();
        assert!(assembly.contains("garter.main:"), "{assembly}");
    }
}

#[test]
fn nano_and_the_lambda_calculi_have_a_prompt() {
    let nano = "let len xs = if xs == [] then 0 else\n  1 + len (tail xs)\nlet head = 5\ndouble n = n + n\na = 1, b = a\nc = b, c + 1\n[len [True], double head]\n";
    check(
        "--lang nano",
        nano,
        0,
        expect![[r#"
            len : forall a . [a] -> Int
            head : Int
            double : Int -> Int
            a : Int
            b : Int
            2 : Int
            [1, 10] : [Int]
        "#]],
    );
    let lambda = "let id = Λa. λx: a. x\nlet k x y = x\nid [Int] 1\nk True ()\n";
    check(
        "--lang lambda",
        lambda,
        0,
        expect![[r#"
        id : ∀α. α → α
        k : ∀α. ∀β. α → β → α
        1 : Int
        True : Bool
    "#]],
    );
}

#[test]
fn a_script_is_read_as_the_books_interpreter_reads_it() {
    let entries = "(check-expect (double 4) 8)
(define broken (n) (+ n #t))
(define double (n)
  (+ n n)) (val s 'a) (val s2 s)
(check-type (val seven 7) int)
(broken 1)
(car '())
(list2 (= s 'a) (= s 'b))
(car it)
(check-expect s 'b)
(check-error (cdr '()))
(check-principal-type double (int -> int))
(val car 1)
(val open (
(cadr '(1 2))
";
    check(
        "--lang nano-ml",
        entries,
        1,
        expect![[r#"
            <entry 2>:1:20-28: Type error: cannot unify int and bool
            double : (int -> int)
            a : sym
            a : sym
            <entry 4>:1:13-26: Syntax error: `val` is written (val name value), and stands only at the top level
            <entry 5>:1:2-8: Unbound variable 'broken'
            <entry 6>:1:1-10: Error: car of an empty list
            (#t #f) : (list bool)
            #t : bool
            1 : int
            <entry 13>:1:11-12: Syntax error: this `(` is not closed
            2 : int
            <entry 9>:1:1-20: Test failed: expected b, but got a
            3 of 4 tests passed.
        "#]],
    );
    let explicit = "(val id (type-lambda ['a] (lambda ([x : 'a]) x)))\n((@ id int) 1)\n(id 1)\n(check-type id (forall ['b] ('b -> 'b)))";
    check(
        "--lang typed-uscheme",
        explicit,
        1,
        expect![[r#"
        id : (forall ['a] ('a -> 'a))
        1 : int
        <entry 3>:1:1-7: Type error: expected a function, but what is called has the type (forall ['a] ('a -> 'a))
        1 of 1 test passed.
    "#]],
    );
    let folder = Folder::with("lib/a.nml", "(use b.nml)\n(val a (+ b 1))\n(check-expect a 2)");
    folder.write("lib/b.nml", "(val b 1)\n(val c (+ b #t))\n(use a.nml)");
    expect![[r#"
        1 : int
        lib/b.nml:2:8-16: Type error: cannot unify int and bool
        lib/b.nml:3:1-12: cannot load lib/a.nml: it uses itself
        2 : int
        1 of 1 test passed.
        2 : int
    "#]]
    .assert_eq(&session(&folder, "lib/a.nml", "a").stdout);
}

#[cfg(target_os = "linux")]
mod terminal {
    use std::io::{Read, Write};
    use std::process::{Child, Stdio};
    use std::sync::mpsc::{Receiver, TryRecvError, channel};
    use std::time::Duration;

    use crate::support::{Folder, installed};

    /// `script` gives the prompt a pseudo-terminal.
    struct Terminal(Child, Receiver<u8>);

    impl Drop for Terminal {
        fn drop(&mut self) {
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }

    impl Terminal {
        fn new(folder: &Folder) -> Terminal {
            let mut command = folder.command("script");
            // A shell has its background jobs, such as these tests, ignore Ctrl-C.
            command.args(["-qefc", "exec env --default-signal=INT garterc repl", "/dev/null"]);
            command.env("HOME", folder.path("")).env("TERM", "xterm").env("NO_COLOR", "1");
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            let ((sender, receiver), screen) = (channel(), child.stdout.take().unwrap());
            let bytes = std::io::BufReader::new(screen).bytes().map_while(Result::ok);
            std::thread::spawn(move || bytes.into_iter().try_for_each(|byte| sender.send(byte)));
            let mut terminal = Terminal(child, receiver);
            terminal.press("", "> ");
            terminal
        }

        /// Presses keys, and waits until these words appear.
        #[track_caller]
        fn press(&mut self, keys: &str, words: &str) {
            self.0.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
            let mut seen = vec![];
            while !seen.ends_with(words.as_bytes()) {
                let byte = self.1.recv_timeout(Duration::from_secs(60));
                seen.push(
                    byte.unwrap_or_else(|_| panic!("no {words:?} in {}", seen.escape_ascii())),
                );
            }
        }

        fn status(mut self) -> Option<i32> {
            while self.1.recv_timeout(Duration::from_secs(60)).is_ok() {}
            assert_eq!(self.1.try_recv(), Err(TryRecvError::Disconnected), "it has not ended");
            self.0.wait().unwrap().code()
        }

        #[track_caller]
        fn enter(&mut self, keys: &str, answer: &str) {
            self.press(keys, answer);
            self.press("", "> ");
        }
    }

    #[test]
    fn a_terminal_has_editing_history_completion_and_ctrl_c() {
        if !installed("script") {
            return;
        }
        let folder = Folder::new();
        let mut terminal = Terminal::new(&folder);
        terminal.press("def forever(n):\r", ". ");
        terminal.enter("  forever(n)\r", "forever : forall a, b. (a) => b");
        terminal.enter("let kept = 1\x1b[D4\r", "kept : Int");
        terminal.enter("kep\t + 1\r", "42 : Int");
        terminal.enter("\x1b[A0\r", "51 : Int");
        terminal.press("forev\t(print(6 * 111))\r", "666");
        terminal.enter("\x03", "Interrupted");
        terminal.press("(1 +\r", ". ");
        terminal.press("\x03", "> ");
        terminal.press("(print(7 * 111), input())\r", "777");
        terminal.enter("5\r", "(777, 5) : (Int, Int)");
        terminal.press("(print(8 * 111), input())\r", "888\r\n\x1b[?2004h");
        terminal.enter("\x03", "Interrupted");
        terminal.enter("\x1b[200~def f(x): x\nin f(kept)\x1b[201~\r", "41 : Int");
        terminal.enter("oops\r", "Unbound variable 'oops'");
        terminal.enter("2 + 2\r3 * 333\r", "999 : Int");
        terminal.press("\x04", "");
        assert_eq!(terminal.status(), Some(0));

        let mut again = Terminal::new(&folder);
        again.enter("\x1b[A\r", "999 : Int");
        again.press(":q\r", "");
        assert_eq!(again.status(), Some(0));
    }
}

#[test]
fn piped_entries_may_be_saved_as_a_source_may() {
    let entries = "def f(n):\n  n + 1\nf(input())\n4\n\"é\"\n";
    let utf16 = format!("\u{feff}{}", entries.replace('\n', "\r\n"));
    for saved in [
        entries.replace('\n', "\r").into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        utf16.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ] {
        let answers = Folder::with("entries", saved).shell("garterc repl <entries").succeeds();
        assert_eq!(answers, "f : (Int) => Int\n5 : Int\n\"é\" : String\n");
    }
}
