//! Types in each notation.

use garter_ir::{Arenas, Notation, Notation::*};
use garter_parse::read_type;

/// A type that is read in one notation, as another writes it.
fn translate(from: Notation, text: &str, to: Notation) -> String {
    to.show(&read_type(&Arenas::default(), from, text).unwrap()).to_string()
}

#[test]
fn a_type_reads_back_as_it_prints() {
    for (notation, text) in [
        (Garter, "forall a, b. ((a, b), () => Token) => (Int) => Table[a, Bool]"),
        (Nano, "forall a . forall b . (a -> b) -> [a] -> [[b] -> Int]"),
        (Scheme, "(forall ['a] ((-> sym) (pair 'a unit) -> (forall ['b] (list 'b))))"),
        (Slides, "∀α, β. (α → β) × (int → α) list → () → (β, sym) pair list"),
        (Lambda, "(∀α. α → α) → ∀α. ∀β. Tree (Tree β) → Unit"),
        (Prolog, "foo(X, bar(1, _y), baz)"),
    ] {
        assert_eq!(translate(notation, text, notation), text);
    }
}

#[test]
fn other_spellings_are_read_too() {
    assert_eq!(translate(Scheme, "(('a list) → int)", Scheme), "((list 'a) -> int)");
    assert_eq!(
        translate(Scheme, "(forall ('a) ('a int -> ('a list)))", Slides),
        "∀α. α × int → α list"
    );
    assert_eq!(translate(Slides, "∀. a_x * 'b -> bool", Scheme), "('a_x 'b -> bool)");
    assert_eq!(translate(Nano, "forall a b. [a] -> b", Garter), "forall a, b. (List[a]) => b");
    assert_eq!(translate(Lambda, "forall X. X -> Y", Lambda), "∀X. X → Y");
}

#[test]
fn a_notation_refuses_what_belongs_to_another() {
    for (notation, text) in [
        (Garter, "a -> b"),
        (Nano, "a → b"),
        (Nano, "a list"),
        (Scheme, "a"),
        (Slides, "α → Int"),
        (Slides, "int × int"),
        (Prolog, "foo()"),
        (Lambda, ""),
    ] {
        assert!(read_type(&Arenas::default(), notation, text).is_err(), "{notation:?}: {text}");
    }
}
