//! `explain`: the lectures' worked examples, the flags, and the limits.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Folder, Ran, garterc};

const VIEWS: [&str; 4] = ["steps", "tree", "constraints", "system-f"];
const ALGORITHMS: [&str; 3] = ["substitution", "constraints", "macro"];

const LENGTH: &str = "(val length (lambda (xs) (foldr (lambda (x l) (+ l 1)) 0 xs)))";
const DOUBLE_IDENTITY: &str = r"let id = \x -> x in let y = id 5 in id (\z -> z + y)";

/// Runs `explain` on a program, with flags that have no spaces in them.
fn explain(language: &str, program: &str, flags: &str) -> Ran {
    let start = ["explain", "--lang", language, "-e", program];
    garterc(&Vec::from_iter(start.into_iter().chain(flags.split_whitespace())))
}

fn as_json(language: &str, program: &str, flags: &str) -> Value {
    serde_json::from_str(&explain(language, program, &format!("{flags} --format json")).stdout)
        .unwrap()
}

#[test]
fn the_first_step_table_of_the_nano_lecture() {
    expect![[r#"
        \x -> x + 1

        #  Env       Expression   Step           Subst       Type
        ─  ────────  ───────────  ─────────────  ──────────  ──────────
        1  []        \x -> x + 1  [T-Abs]
        2  [x: a0]   x + 1        [T-Add]
        3            x            [T-Var]                    a0
        4            x + 1        unify a0 Int   [a0 / Int]
        5  [x: Int]  1            [T-Num]                    Int
        6            x + 1        unify Int Int
        7            x + 1                                   Int
        8  []        \x -> x + 1                             Int -> Int

        Type: Int -> Int
    "#]]
    .assert_eq(&explain("nano", r"\x -> x + 1", "").succeeds());
}

#[test]
fn the_second_step_table_of_the_nano_lecture() {
    expect![[r#"
        let id = \x -> x in id 5

        #   Env      Expression                Step                          Subst                 Type
        ──  ───────  ────────────────────────  ────────────────────────────  ────────────────────  ────────
        1   []       let id = \x -> x in id 5  [T-Let]
        2            \x -> x                   [T-Abs]
        3   [x: a0]  x                         [T-Var]                                             a0
        4   []       \x -> x                                                                       a0 -> a0
        5            let id = \x -> x in id 5  generalize a0
        6   Γ1       id 5                      [T-App]
        7            id                        [T-Var]
        8            id                        instantiate                                         a1 -> a1
        9            5                         [T-Num]                                             Int
        10           id 5                      unify (a1 -> a1) (Int -> a2)  [a1 / Int, a2 / Int]
        11           id 5                                                                          Int
        12  []       let id = \x -> x in id 5                                                      Int

        Γ1 = [id: forall a0 . a0 -> a0]

        Type: Int
    "#]].assert_eq(&explain("nano", r"let id = \x -> x in id 5", "").succeeds());
}

#[test]
fn the_derivation_of_the_double_identity() {
    expect![[r#"
        let id = \x -> x in let y = id 5 in id (\z -> z + y)

                            ───────────────── T-Var
                            [x: a0] ⊢ x :: a0
                         ──────────────────────── T-Abs
                         [] ⊢ \x -> x :: a0 -> a0         (1)
        ─────────────────────────────────────────────────────────────────────── T-Let + T-Gen
        [] ⊢ let id = \x -> x in let y = id 5 in id (\z -> z + y) :: Int -> Int

        (1)
                   Γ2(id) = forall a0 . a0 -> a0
               ───────────────────────────────────── T-Var + T-Inst
               Γ2 ⊢ id :: (Int -> Int) -> Int -> Int                  (3)
               ─────────────────────────────────────────────────────────── T-App
        (2)                Γ2 ⊢ id (\z -> z + y) :: Int -> Int
        ────────────────────────────────────────────────────── T-Let
         Γ1 ⊢ let y = id 5 in id (\z -> z + y) :: Int -> Int

        (2)
        Γ1(id) = forall a0 . a0 -> a0
        ───────────────────────────── T-Var + T-Inst   ───────────── T-Num
            Γ1 ⊢ id :: Int -> Int                      Γ1 ⊢ 5 :: Int
            ──────────────────────────────────────────────────────── T-App
                                Γ1 ⊢ id 5 :: Int

        (3)
        ───────────────────── T-Var   ───────────────────── T-Var
        Γ2, z: Int ⊢ z :: Int         Γ2, z: Int ⊢ y :: Int
        ─────────────────────────────────────────────────── T-Add
                     Γ2, z: Int ⊢ z + y :: Int
                   ────────────────────────────── T-Abs
                   Γ2 ⊢ \z -> z + y :: Int -> Int

        Γ1 = [id: forall a0 . a0 -> a0]
        Γ2 = Γ1, y: Int

        Type: Int -> Int
    "#]]
    .assert_eq(&explain("nano", DOUBLE_IDENTITY, "--view tree").succeeds());
}

#[test]
fn the_double_identity_fails_in_the_first_type_system() {
    let ran = explain("nano", DOUBLE_IDENTITY, "--monomorphic").fails(1, "Type error");
    assert!(!ran.stdout.contains("generalize") && !ran.stdout.contains("instantiate"));
    let last = &as_json("nano", DOUBLE_IDENTITY, "--monomorphic")["failure"];
    assert_eq!(last["expression"], r"id (\z -> z + y)");
    assert_eq!(last["message"], "cannot unify Int and Int -> Int");
}

/// The lecture calls `a0` to `a6` `a_xs`, `a`, `b`, `a_x`, `a_l`, `a_r2` and `a_r1`.
#[test]
fn the_constraints_of_length() {
    expect![[r#"
        (val length (lambda (xs) (foldr (lambda (x l) (+ l 1)) 0 xs)))

        Constraints of length

            Constraint                                                           At       From
        ──  ───────────────────────────────────────────────────────────────────  ───────  ──────────────────
        C1  int × int → int ~ a4 × int → a5                                      1:47-54  (+ l 1)
        C2  (a1 × a2 → a2) × a2 × a1 list → a2 ~ (a3 × a4 → a5) × int × a0 → a6  1:26-61  (foldr (lambda
                                                                                           (x l) (+ l …)))

            Solving                                                                Step
        ──  ─────────────────────────────────────────────────────────────────────  ────────────────
        C1  int × int → int ~ a4 × int → a5                                        split into parts
            int ~ a4                                                               a4 ↦ int
            int ~ int                                                              already equal
            int ~ a5                                                               a5 ↦ int
        C2  (a1 × a2 → a2) × a2 × a1 list → a2 ~ (a3 × int → int) × int × a0 → a6  split into parts
            a1 × a2 → a2 ~ a3 × int → int                                          split into parts
            a1 ~ a3                                                                a1 ↦ a3
            a2 ~ int                                                               a2 ↦ int
            int ~ int                                                              already equal
            int ~ int                                                              already equal
            a3 list ~ a0                                                           a0 ↦ a3 list
            int ~ a6                                                               a6 ↦ int

        C1 ∧ C2 solved by θ = {a4 ↦ int, a5 ↦ int, a1 ↦ a3, a2 ↦ int, a0 ↦ a3 list, a6 ↦ int}
        θ(a0 → a6) = a3 list → int
        generalize(a3 list → int) = ∀α. α list → int

        length : ∀α. α list → int
    "#]].assert_eq(&explain("nano-ml", LENGTH, "--view constraints").succeeds());
}

#[test]
fn the_derivation_of_length_filled() {
    expect![[r#"
        (val length (lambda (xs) (foldr (lambda (x l) (+ l 1)) 0 xs)))

                                              C1 ∧ C2 solved by θ
                           (1)    generalize(a3 list → int) = ∀α. α list → int
        ───────────────────────────────────────────────────────────────────────────────────────── VAL
        ⟨Γ0, (val length (lambda (xs) (foldr (lambda (x l) …))))⟩ → Γ0{length ↦ ∀α. α list → int}

        (1)
                                              Γ1(xs) = a0
                      ─────────────── INT   ─────────────── VAR
        (2)    (3)    T, Γ1 ⊢ 0 : int       T, Γ1 ⊢ xs : a0       a6 fresh
        ────────────────────────────────────────────────────────────────── APP
              C1 ∧ C2, Γ1 ⊢ (foldr (lambda (x l) (+ l 1)) 0 xs) : a6             a0 fresh
              ─────────────────────────────────────────────────────────────────────────── LAM
               C1 ∧ C2, Γ0 ⊢ (lambda (xs) (foldr (lambda (x l) (+ l 1)) 0 xs)) : a0 → a6

        (2)
        Γ1(foldr) = ∀α, β. (α × β → β) × β × α list → β   a1, a2 fresh
        ────────────────────────────────────────────────────────────── VAR
              T, Γ1 ⊢ foldr : (a1 × a2 → a2) × a2 × a1 list → a2

        (3)
                     (4)    a3, a4 fresh
        ────────────────────────────────────────────── LAM
        C1, Γ1 ⊢ (lambda (x l) (+ l 1)) : a3 × a4 → a5

        (4)
          Γ2(+) = int × int → int           Γ2(l) = a4
        ─────────────────────────── VAR   ────────────── VAR   ─────────────── INT
        T, Γ2 ⊢ + : int × int → int       T, Γ2 ⊢ l : a4       T, Γ2 ⊢ 1 : int       a5 fresh
        ───────────────────────────────────────────────────────────────────────────────────── APP
                                        C1, Γ2 ⊢ (+ l 1) : a5

        Γ0 = {foldr ↦ ∀α, β. (α × β → β) × β × α list → β, + ↦ int × int → int}
        Γ1 = Γ0{xs ↦ a0}
        Γ2 = Γ1{x ↦ a3, l ↦ a4}
        C1 = int × int → int ~ a4 × int → a5
        C2 = (a1 × a2 → a2) × a2 × a1 list → a2 ~ (a3 × a4 → a5) × int × a0 → a6
        θ = {a4 ↦ int, a5 ↦ int, a1 ↦ a3, a2 ↦ int, a0 ↦ a3 list, a6 ↦ int}

        length : ∀α. α list → int
    "#]]
        .assert_eq(&explain("nano-ml", LENGTH, "--view tree --algorithm constraints").succeeds());
}

#[test]
fn the_derivation_of_length_blank() {
    expect![[r#"
        (val length (lambda (xs) (foldr (lambda (x l) (+ l 1)) 0 xs)))

                                              C1 ∧ C2 solved by θ
                                         generalize(________________) =
                                 (1)    ________________________________
        ───────────────────────────────────────────────────────────────────────────────────────── VAL
        ⟨Γ0, (val length (lambda (xs) (foldr (lambda (x l) …))))⟩ → Γ0{length ↦ ________________}

        (1)
                      ──────────────────────────────── INT
                         ________________, Γ1 ⊢ 0 :
        (2)    (3)    ________________________________   (4)    ________________ fresh
        ────────────────────────────────────────────────────────────────────────────── APP
                 ________________, Γ1 ⊢ (foldr (lambda (x l) (+ l 1)) 0 xs) :
                               ________________________________                 ________________ fresh
                 ───────────────────────────────────────────────────────────────────────────────────── LAM
                      ________________, Γ0 ⊢ (lambda (xs) (foldr (lambda (x l) (+ l 1)) 0 xs)) :
                                           ________________________________

        (2)
        Γ1(foldr) = ∀α, β. (α × β → β) × β × α list → β
        ─────────────────────────────────────────────── VAR
                ________________, Γ1 ⊢ foldr :
               ________________________________

        (3)
            Γ2(+) = int × int → int
        ──────────────────────────────── VAR
           ________________, Γ2 ⊢ + :
        ________________________________   (5)    (6)    ________________ fresh
        ─────────────────────────────────────────────────────────────────────── APP
                           ________________, Γ2 ⊢ (+ l 1) :
                           ________________________________   ________________ fresh
                           ───────────────────────────────────────────────────────── LAM
                                ________________, Γ1 ⊢ (lambda (x l) (+ l 1)) :
                                       ________________________________

        (4)
        Γ1(xs) = ________________________________
        ───────────────────────────────────────── VAR
               ________________, Γ1 ⊢ xs :
            ________________________________

        (5)
        Γ2(l) = ________________________________
        ──────────────────────────────────────── VAR
               ________________, Γ2 ⊢ l :
            ________________________________

        (6)
        ──────────────────────────────── INT
           ________________, Γ2 ⊢ 1 :
        ________________________________

        Γ0 = {foldr ↦ ∀α, β. (α × β → β) × β × α list → β, + ↦ int × int → int}
        Γ1 = Γ0{xs ↦ ____________________________________}
        Γ2 = Γ1{x ↦ ____________________________________, l ↦ ____________________________________}
        C1 = ____________________________________ ~ ________________________________________________________
        C2 = ____________________________________ ~ ________________________________________________________
        θ = ________________________________________________________________________________________________

        length : ___________________________________________________________________________________________
    "#]].assert_eq(
        &explain("nano-ml", LENGTH, "--view tree --algorithm constraints --blank").succeeds(),
    );
}

#[test]
fn an_explicitly_typed_term_has_the_checkers_derivation() {
    expect![[r#"
        (Λα. λ(x: α). x)[Int] 3

                   ────────────── T-Var
                   [x: α] ⊢ x : α
               ─────────────────────── T-Abs
               [] ⊢ λ(x: α). x : α → α
           ─────────────────────────────── T-TAbs
           [] ⊢ Λα. λ(x: α). x : ∀α. α → α
        ────────────────────────────────────── T-TApp   ──────────── T-Num
        [] ⊢ (Λα. λ(x: α). x)[Int] : Int → Int          [] ⊢ 3 : Int
        ──────────────────────────────────────────────────────────── T-App
                     [] ⊢ (Λα. λ(x: α). x)[Int] 3 : Int

        Type: Int
    "#]]
    .assert_eq(&explain("lambda", "(Λα. λ(x: α). x)[Int] 3", "--view tree").succeeds());
}

#[test]
fn a_macro_is_typed_again_at_each_use() {
    let tree = as_json("lambda", "let id = λx. x in id id", "--view tree --algorithm macro");
    let rules = Vec::from_iter(
        tree["nodes"].as_array().unwrap().iter().map(|node| node["rule"].as_str().unwrap()),
    );
    assert_eq!(rules.join(" "), "T-Let T-Abs T-Var T-App T-Macro T-Abs T-Var T-Macro T-Abs T-Var");
    assert_eq!(tree["abbreviations"], json!([{"name": "Γ1", "meaning": "[id: macro]"}]));
    let results = &as_json("nano-ml", LENGTH, "--algorithm macro")["results"];
    assert_eq!(*results, json!([{"name": "length", "type": "∀α. α list → int"}]));
}

#[test]
fn assumptions_start_the_environment_and_keep_their_variables() {
    let assume = ["--assume", "id : forall a . a -> a", "--assume", "x : b"];
    let tree = garterc(
        &[&["explain", "--lang", "nano", "--view", "tree", "-e", "id x"][..], &assume].concat(),
    );
    expect![[r#"
        id x

        id :: forall a . a -> a
        ─────────────────────── T-Var + T-Inst   ───────────────── T-Var
        Γ1, x: b ⊢ id :: b -> b                  Γ1, x: b ⊢ x :: b
        ────────────────────────────────────────────────────────── T-App
                           Γ1, x: b ⊢ id x :: b

        Γ1 = [id: forall a . a -> a]

        Type: b
    "#]]
    .assert_eq(&tree.succeeds());
}

#[test]
fn every_view_of_an_ill_typed_program_stops_at_the_failure() {
    let program = "def double(x): x + x in let bad = double(1 < 2), later = 7 in later";
    for (view, algorithm) in VIEWS.into_iter().flat_map(|view| ALGORITHMS.map(|it| (view, it))) {
        let flags = format!("--view {view} --algorithm {algorithm}");
        let ran = explain("garter", program, &flags).fails(1, "1:35-48: Type error: cannot unify");
        let last = ran.stdout.lines().last().unwrap();
        assert_eq!(
            last, "✗ fails at 1:35-48, in double(1 < 2): cannot unify Int and Bool",
            "{flags}"
        );
        assert_eq!(ran.stdout.matches('✗').count(), 2, "{}", ran.stdout);
        assert!(!ran.stdout.contains("later: "), "{}", ran.stdout);
    }
}

/// Each pair differs in one word, which makes the second ill typed or changes what is polymorphic.
#[test]
fn a_worksheet_gives_nothing_away() {
    let twins = [
        ("garter", "let p = 1, q = true, r = p + 1 in def f(x): (x, @) in f(r)[1] * 2", ["p", "q"]),
        ("garter", "def f(x, y) :: (a, b) => a: @ in f(1, 2) // type: Int", ["x", "y"]),
        ("nano", r"let i = \x -> x in let n = 1 in let v = @ in v 2 -- Int", ["i", "n"]),
        ("nano-ml", "(val p 1) (val q #t) (val r (if @ 1 2)) (check-type r int) r", ["q", "p"]),
        ("typed-uscheme", "(val p 1) (val q #t) (if @ p p) (val z p)", ["q", "p"]),
        ("lambda", "λf. λx. f @", ["x", "f"]),
    ];
    for (language, program, words) in twins {
        let [good, bad] = words.map(|word| program.replace('@', word));
        explain(language, &good, "").succeeds();
        explain(language, &bad, "").fails(1, "Type error");
        for (view, algorithm) in VIEWS.into_iter().flat_map(|view| ALGORITHMS.map(|it| (view, it)))
        {
            let flags = format!("--blank --view {view} --algorithm {algorithm}");
            let [good, bad] = [&good, &bad].map(|it| explain(language, it, &flags).succeeds());
            assert!(
                !["Int", "Bool", "a0", "✗"].iter().any(|it| bad.contains(it)),
                "{flags}\n{bad}"
            );
            // A macro's expansion and a `[...]` follow from which name is written, as the reader can see.
            if algorithm != "macro" || view == "system-f" {
                let shape = |text: &str| text.replace(words[0], "?").replace(words[1], "?");
                assert_eq!(shape(&good), shape(&bad), "{flags}");
            }
        }
    }
}

#[test]
fn a_worksheet_has_the_rows_of_its_key() {
    let program = "let id = lambda(x): x, n = id(1) in def f(y): if y: n else: f(id(y)) in (f, n)";
    for algorithm in ALGORITHMS {
        let [key, blank] = ["", "--blank"].map(|blank| {
            let steps = as_json("garter", program, &format!("--algorithm {algorithm} {blank}"));
            let row = |row: &Value| [&row["node"], &row["place"], &row["action"]].map(Value::clone);
            (
                Vec::from_iter(steps["rows"].as_array().unwrap().iter().map(row)),
                steps["abbreviations"].as_array().unwrap().len(),
            )
        });
        assert_eq!(key, blank);
    }
}

#[test]
fn only_keeps_to_one_definition() {
    let program =
        "let other = true, k = 1 in def outer(y): let g = lambda(x): (x, y + k) in g in outer(1)";
    for view in VIEWS {
        let text = explain("garter", program, &format!("--only g --view {view}")).succeeds();
        assert!(
            text.contains("y + k") && !text.contains("other") && !text.contains("outer"),
            "{text}"
        );
    }
    let results = &as_json("garter", program, "--only g")["results"];
    assert_eq!(*results, json!([{"name": "g", "type": "forall a. (a) => (a, Int)"}]));
    explain("garter", program, "--only outr").fails(2, "did you mean `outer`?");
    explain("nano-ml", LENGTH, "--only foldr").fails(2, "no definition of `foldr`");
}

#[test]
fn system_f_has_the_abstractions_and_applications() {
    let program = "let id = lambda(x): x in (id(1), id(true))";
    expect![[r#"
        let id: forall a. (a) => a = Λa. lambda(x: a): x in
        (id[Int](1), id[Bool](true))
    "#]]
    .assert_eq(&explain("garter", program, "--view system-f").succeeds());
    expect![[r#"
        Λ________________.
          let id: ________________ = Λ________________. lambda(x: ________________): x in
          (id[________________](1), id[________________](true))
    "#]]
    .assert_eq(&explain("garter", program, "--view system-f --blank").succeeds());
    let open = ["-e", "λz. λx. if True then x else y", "--assume", "y : α", "--view", "system-f"];
    let open = garterc(&[&["explain", "--lang", "lambda"][..], &open].concat()).succeeds();
    assert_eq!(open, "Λβ. λ(z: β). λ(x: α). if True then x else y\n");
    let explicit = explain("nano-ml", LENGTH, "--view system-f").succeeds();
    let type_ = garterc(&["check", "--lang", "typed-uscheme", "-e", &explicit]).succeeds();
    assert_eq!(type_, "(forall ['a] ((list 'a) -> int))\n");
}

#[test]
fn system_f_has_only_the_users_program_and_names() {
    let program = "type List = Nil | Full in let xs = [abs(1), abs(2)] in \
                   (match xs: case []: Nil case _: Full end, match Nil: case Nil: 0 case _: 1 end)";
    expect![[r#"
        // Left out: the library, and the functions that make, test and open data.
        let xs: predefined List[Int] = cons[Int](abs(1), cons[Int](abs(2), nil[Int]()))
        in
        (
          let xs#2: predefined List[Int] = asList[Int](xs) in
          if isNil[Int](xs#2): Nil() else: Full(),
          let value: List = asList(Nil()) in
          if isNil(value): 0 else: 1)
    "#]]
    .assert_eq(&explain("garter", program, "--view system-f").succeeds());
    // This one has nothing of the library, and declares nothing.
    expect![[r#"
        // Left out: the library, and the functions that make, test and open data.
        let value: (Int, Int) = asPair[Int, Int]((1, 2)) in
        let a: Int = value[0] in
        a
    "#]]
    .assert_eq(&explain("garter", "let (a, _) = (1, 2) in a", "--view system-f").succeeds());
}

#[test]
fn a_row_of_the_json_names_its_node_of_the_tree() {
    let (steps, tree) =
        (as_json("nano", DOUBLE_IDENTITY, ""), as_json("nano", DOUBLE_IDENTITY, "--view tree"));
    let rows = steps["rows"].as_array().unwrap();
    for row in rows {
        assert_eq!(row["place"], tree["nodes"][row["node"].as_u64().unwrap() as usize]["place"]);
    }
    let unification = rows.iter().find(|row| row["action"] == "unify").unwrap();
    assert_eq!(
        unification["substitution"],
        json!([{"variable": "a1", "type": "Int"}, {"variable": "a2", "type": "Int"}])
    );
}

#[test]
fn the_flags_are_checked_and_the_output_can_be_a_file() {
    explain("garter", "1", "--view trees").fails(2, "did you mean `tree`?");
    explain("garter", "1", "--format pdf").fails(2, "--format takes one of text, latex, json");
    explain("garter", "1", "--fragment --format json").fails(2, "--fragment writes LaTeX");
    explain("garter", "1", "--untyped").fails(2, "nothing to explain");
    explain("garter", "y", "--blank").fails(1, "Unbound variable 'y'");
    let folder = Folder::with("p.gtr", "1 + true");
    folder.garterc(&["explain", "p.gtr", "-o", "p.gtr"]).fails(2, "is the input");
    assert_eq!(
        folder.garterc(&["explain", "p.gtr", "-o", "key.txt"]).fails(1, "Type error").stdout,
        ""
    );
    assert!(folder.read("key.txt").contains("✗ fails"));
}

#[test]
fn what_is_too_large_is_refused() {
    let bindings = String::from_iter((0..20_000).map(|n| format!("let x{n} = {n} in\n"))) + "x7";
    let folder = Folder::with("long.gtr", bindings);
    assert_eq!(
        folder.garterc(&["explain", "long.gtr"]).fails(1, "the limit is 100000 steps").stdout,
        ""
    );
    assert!(
        folder
            .garterc(&["explain", "long.gtr", "--only", "x19999"])
            .succeeds()
            .ends_with("x19999 : Int\n")
    );

    let doubling = String::from_iter((0..40).map(|n| format!("let p{} = (p{n}, p{n}) in ", n + 1)));
    for view in ["steps", "tree", "constraints"] {
        explain("garter", &format!("let p0 = 1 in {doubling} 0"), &format!("--view {view}"))
            .fails(1, "the limit is 10000 parts");
    }
    let shared = explain("garter", &format!("let p0 = 1 in {doubling} p40"), "--view system-f");
    assert!(shared.succeeds().starts_with("type $1 = "));
    let uses = String::from_iter((0..40).map(|n| format!("let p{} = p{n} + p{n} in ", n + 1)));
    let ran = explain("garter", &format!("let p0 = 1 in {uses} 0"), "--algorithm macro")
        .fails(1, "the limit is");
    assert!(ran.stderr.contains("exponential"), "{}", ran.stderr);
}
