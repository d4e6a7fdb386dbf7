//! The rules. Each is an identity of mathematical integers, wherever its left side has a value.
//!
//! A rule need not think about overflow, which the cost does. It must not drop a division that
//! could be by zero. Every rule in this list is tested against the interpreters' arithmetic.

use egg::{Id, Subst, rewrite};

use super::terms::{EGraph, Rule};
use crate::support::Interval;

/// Every rule.
#[rustfmt::skip]
pub fn all() -> Vec<Rule> {
    // hole rules: a `vec!` of `rewrite!`s, to which each step adds a few
    vec![
        rewrite!("commute-add";        "(+ ?a ?b)"          => "(+ ?b ?a)"),
        rewrite!("commute-multiply";   "(* ?a ?b)"          => "(* ?b ?a)"),
        rewrite!("commute-equal";      "(== ?a ?b)"         => "(== ?b ?a)"),

        rewrite!("add-zero";           "(+ ?a 0)"           => "?a"),
        rewrite!("subtract-self";      "(- ?a ?a)"          => "0"),
        rewrite!("undo-add";           "(- (+ ?a ?b) ?b)"   => "?a"),
        rewrite!("undo-subtract";      "(+ (- ?a ?b) ?b)"   => "?a"),
        rewrite!("negate-twice";       "(neg (neg ?a))"     => "?a"),
        rewrite!("subtract-constant";  "(- ?a ?k)"          => "(+ ?a (neg ?k))"     if constant("?k")),
        rewrite!("gather-constants";   "(+ (+ ?a ?j) ?k)"   => "(+ ?a (+ ?j ?k))"    if constant("?j") if constant("?k")),

        rewrite!("times-one";          "(* ?a 1)"           => "?a"),
        rewrite!("times-minus-one";    "(* ?a -1)"          => "(neg ?a)"),
        rewrite!("times-two";          "(* ?a 2)"           => "(+ ?a ?a)"),
        rewrite!("divide-by-one";      "(/ ?a 1)"           => "?a"),
        rewrite!("undo-multiply";      "(/ (* ?a ?k) ?k)"   => "?a"                  if nonzero("?k")),
        rewrite!("divide-by-shift";    "(/ ?a ?k)"          => "(floor/ ?a ?k)"      if power_of_two("?k") if natural("?a")),
        rewrite!("remainder-by-mask";  "(% ?a ?k)"          => "(& ?a (- ?k 1))"     if power_of_two("?k") if natural("?a")),
        rewrite!("divisible-by-mask";  "(== (% ?a ?k) 0)"   => "(== (& ?a (- ?k 1)) 0)" if power_of_two("?k")),
        rewrite!("indivisible-by-mask"; "(!= (% ?a ?k) 0)"  => "(!= (& ?a (- ?k 1)) 0)" if power_of_two("?k")),

        rewrite!("equal-self";         "(== ?a ?a)"         => "true"),
        rewrite!("less-self";          "(< ?a ?a)"          => "false"),
        rewrite!("difference-is-zero"; "(== (- ?a ?b) 0)"   => "(== ?a ?b)"),
        rewrite!("solve-equal";        "(== (+ ?a ?j) ?k)"  => "(== ?a (- ?k ?j))"   if constant("?j") if constant("?k")),
        rewrite!("solve-less";         "(< (+ ?a ?j) ?k)"   => "(< ?a (- ?k ?j))"    if constant("?j") if constant("?k")),

        rewrite!("not-twice";          "(! (! ?p))"         => "?p"),
        rewrite!("not-less";           "(! (< ?a ?b))"      => "(>= ?a ?b)"),
        rewrite!("not-greater";        "(! (> ?a ?b))"      => "(<= ?a ?b)"),
        rewrite!("not-equal";          "(! (== ?a ?b))"     => "(!= ?a ?b)"),
    ]
}

fn constant(variable: &str) -> impl Fn(&mut EGraph, Id, &Subst) -> bool + use<> {
    bounded(variable, |it| it.constant().is_some())
}

fn power_of_two(variable: &str) -> impl Fn(&mut EGraph, Id, &Subst) -> bool + use<> {
    bounded(variable, |it| it.constant().is_some_and(|it| it > 0 && it.count_ones() == 1))
}

fn natural(variable: &str) -> impl Fn(&mut EGraph, Id, &Subst) -> bool + use<> {
    bounded(variable, |it| it.low >= 0)
}

fn nonzero(variable: &str) -> impl Fn(&mut EGraph, Id, &Subst) -> bool + use<> {
    bounded(variable, |it| !it.contains(0))
}

/// The condition that the interval of a pattern's variable passes a test.
fn bounded(
    variable: &str,
    test: fn(Interval) -> bool,
) -> impl Fn(&mut EGraph, Id, &Subst) -> bool + use<> {
    let variable = variable.parse().expect("a pattern's variable starts with `?`");
    move |egraph, _, found| test(egraph[found[variable]].data)
}

#[cfg(test)]
#[path = "rules_test.rs"]
mod tests;
