//! `garterc reduce`.

use crate::support::garterc;

fn last_term(order: &str, term: &str) -> String {
    garterc(&["reduce", "--quiet", "--order", order, "-e", term]).succeeds().trim_end().into()
}

#[test]
fn each_order_marks_its_own_redex() {
    let first_line = |order| {
        let term = "(λf. (λa. a) f) ((λx. x) (λy. (λz. z) y))";
        garterc(&["reduce", "--order", order, "-e", term])
            .succeeds()
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(first_line("normal"), "⟦(λf. (λa. a) f) ((λx. x) (λy. (λz. z) y))⟧");
    assert_eq!(first_line("name"), first_line("normal"));
    assert_eq!(first_line("applicative"), "(λf. ⟦(λa. a) f⟧) ((λx. x) (λy. (λz. z) y))");
    assert_eq!(first_line("value"), "(λf. (λa. a) f) (⟦(λx. x) (λy. (λz. z) y)⟧)");
}

#[test]
fn the_orders_stop_at_different_terms() {
    let term = "x ((λy. y) a) (λu. (λy. y) u)";
    assert_eq!(last_term("normal", term), "x a (λu. u)");
    assert_eq!(last_term("applicative", term), "x a (λu. u)");
    assert_eq!(last_term("value", term), "x a (λu. (λy. y) u)");
    assert_eq!(last_term("name", term), term);
}

#[test]
fn only_the_lazy_orders_skip_an_endless_argument() {
    let term = "(λx. y) ((λx. x x) (λx. x x))";
    for order in ["normal", "name"] {
        assert_eq!(last_term(order, term), "y");
    }
    for order in ["applicative", "value"] {
        let ran = garterc(&["reduce", "--order", order, "--steps", "3", "-e", term]);
        assert_eq!(ran.fails(1, "after 3 steps: that is the step limit").stdout.lines().count(), 4);
    }
    assert_eq!(garterc(&["reduce", "--quiet", "--steps", "1", "-e", term]).succeeds(), "y\n");
}

#[test]
fn substitution_captures_nothing_and_renames_no_more_than_it_must() {
    for (term, normal_form) in [
        ("(λx. λz. x) z", "λz'. z"),
        ("(λx. λz. λz'. x z z') z", "λz'. λz''. z z' z''"),
        ("(λx. λz. x z') z", "λz''. z z'"),
        ("(λx. λz. z) z", "λz. z"),
        ("(λx. λx. x) a", "λx. x"),
        ("(λx. let z = x in x z) z", "z z"),
        ("let x = y in λy. x", "λy'. y"),
    ] {
        assert_eq!(last_term("normal", term), normal_form);
    }
}

#[test]
fn types_are_erased_and_constants_compute() {
    assert_eq!(
        last_term("value", "(/\\a. \\(x: a). x)[Int] (if (True : Bool) then 1 + 2 else y)"),
        "3"
    );
    assert_eq!(last_term("normal", "if x then 1 + 1 else () + 1"), "if x then 2 else () + 1");
    garterc(&["reduce", "-e", "4611686018427387903 + 1"]).fails(1, "arithmetic overflow");
}

#[test]
fn church_encodings_are_named() {
    let last_line =
        |term| garterc(&["reduce", "-e", term]).succeeds().lines().last().unwrap().to_owned();
    assert_eq!(last_line("(λf x. f (f (f x))) (λf x. f (f x))"), "That is the Church numeral 8.");
    assert_eq!(last_line("λa b. a"), "That is the Church boolean True.");
    assert_eq!(last_line("λa a. a"), "That is the Church numeral 0, and the Church boolean False.");
    assert_eq!(last_line("λa a. a a"), "λa. λa. a a");
}

#[test]
fn a_term_that_explodes_is_stopped() {
    let term = format!("{}y{}", "(λx. x x) (".repeat(40), ")".repeat(40));
    garterc(&["reduce", "--quiet", "--order", "value", "-e", &term]).fails(1, "a term's limit");
}
