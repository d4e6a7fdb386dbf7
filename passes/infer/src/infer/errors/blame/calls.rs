//! The slips in a call: arguments that are swapped, grouped wrongly, too many or too few.

use garter_ir::core::{Expr, Kind};
use garter_ir::{Language, types::Type};

use super::code::Code::{self, Hole, Old};
use super::repairs::{Guesses, Slip};
use crate::infer::errors::phrases::{Form, Phrase};
use crate::infer::inferrer::Inferrer;

/// The arguments in each round of brackets. `f(a, b)(c)` has two.
type Rounds<'p, 'a> = [Vec<Code<'p, 'a>>];

impl<'p, 'a> Guesses<'p, 'a> {
    pub fn call(&mut self, callee: &'p Phrase<'a>) {
        let (mut rounds, mut inner) = (vec![], self.phrase.expr);
        while let Kind::Call(function, given) = inner.kind
            && inner.label != callee.expr.label
        {
            let old = |argument: &Expr| self.phrases.of(argument).map_or(Hole, Old);
            rounds.insert(0, Vec::from_iter(given.iter().map(old)));
            inner = function;
        }
        self.swapped(callee, &rounds);
        self.brackets(callee, &rounds);
        self.too_many(callee, &rounds);
        self.too_few(callee, &rounds);
        if rounds.last().is_some_and(Vec::is_empty) {
            let reason = "what is not to be called has no brackets";
            self.add(Slip::Extra, reason, changed(callee, &rounds, |it| _ = it.pop()));
        }
    }

    fn swapped(&mut self, callee: &'p Phrase<'a>, rounds: &Rounds<'p, 'a>) {
        let (slots, arguments) = (slots(rounds), rounds.concat());
        for (second, &(round, at)) in slots.iter().enumerate() {
            for (first, &(other_round, other_at)) in slots[..second].iter().enumerate() {
                let swapped = changed(callee, rounds, |rounds| {
                    rounds[round][at] = arguments[first].clone();
                    rounds[other_round][other_at] = arguments[second].clone();
                });
                let (first, second) = (first + 1, second + 1);
                let reason =
                    format!("arguments {first} and {second} would fit if they were swapped");
                self.add(Slip::Swap, reason, swapped);
            }
        }
    }

    /// The right arguments, grouped wrongly.
    fn brackets(&mut self, callee: &'p Phrase<'a>, rounds: &Rounds<'p, 'a>) {
        let f = || Old(callee);
        for (index, round) in rounds.iter().enumerate().rev().skip(1) {
            if let [function] = &round[..] {
                let inner = calling(function.clone(), &rounds[index + 1..]);
                let reason = "a call that is an argument needs brackets of its own";
                self.add(Slip::Brackets, reason, calling(f(), &rounds[..index]).call([inner]));
            }
        }
        if self.is_curried() {
            return;
        }
        let [given] = rounds else {
            let reason = "this function takes all its arguments in one call";
            return self.add(Slip::Brackets, reason, f().call(rounds.concat()));
        };
        for (first, rest) in (1..given.len()).map(|count| given.split_at(count)) {
            let reason = "it returns a function, which takes the rest";
            self.add(Slip::Brackets, reason, f().call(first.to_vec()).call(rest.to_vec()));
        }
        match &given[..] {
            [first, second] => {
                let pair = Code::Pair(first.clone().into(), second.clone().into());
                let reason = "it takes one pair, which has brackets of its own";
                self.add(Slip::Brackets, reason, f().call([pair]));
            }
            [only @ Old(pair)] => {
                let halves = match pair.form {
                    Form::Pair => Vec::from_iter(self.phrases.parts(pair).into_iter().map(Old)),
                    _ => ["[0]", "[1]"].map(|field| Code::Field(only.clone().into(), field)).into(),
                };
                self.add(
                    Slip::Brackets,
                    "a pair is one argument, and its halves are two",
                    f().call(halves),
                );
                if let Kind::Int(index @ (0 | 1)) = pair.expr.kind {
                    let field = Code::Field(f().into(), ["[0]", "[1]"][index as usize]);
                    self.add(Slip::Brackets, "a field has square brackets", field);
                }
                let reason = "brackets after a value make a call, so an operator may be missing";
                if self.takes(callee) == Some(0) {
                    self.add(Slip::Operator, reason, f().infix("*", only.clone()));
                }
            }
            _ => {}
        }
    }

    fn too_many(&mut self, callee: &'p Phrase<'a>, rounds: &Rounds<'p, 'a>) {
        let (takes, slots) = (self.takes(callee), slots(rounds));
        if slots.len() <= takes.unwrap_or(1) {
            return;
        }
        for (index, &(round, at)) in slots.iter().enumerate().rev() {
            let reason = format!("the call would fit without argument {}", index + 1);
            if rounds[round].len() == 1 && (rounds.len() > 1 || takes == Some(0)) {
                self.add(Slip::Extra, &reason, changed(callee, rounds, |it| _ = it.remove(round)));
            }
            if !self.is_curried() {
                self.add(
                    Slip::Extra,
                    reason,
                    changed(callee, rounds, |it| _ = it[round].remove(at)),
                );
            }
        }
    }

    fn too_few(&mut self, callee: &'p Phrase<'a>, rounds: &Rounds<'p, 'a>) {
        if self.takes(callee).is_some_and(|takes| takes <= slots(rounds).len()) {
            return;
        }
        let reason = "an argument is missing";
        for round in (0..=rounds.len()).rev() {
            let last = rounds.get(round).filter(|_| !self.is_curried()).map(Vec::len);
            for at in last.into_iter().flat_map(|last| (0..=last).rev()) {
                self.add(
                    Slip::Missing,
                    reason,
                    changed(callee, rounds, |it| it[round].insert(at, Hole)),
                );
            }
            self.add(
                Slip::Missing,
                reason,
                changed(callee, rounds, |it| it.insert(round, vec![Hole])),
            );
        }
    }

    /// How many arguments `callee` takes in all its rounds, if that is beyond doubt.
    fn takes(&self, callee: &Phrase) -> Option<usize> {
        let Inferrer { notes, subst, .. } = self.inferrer;
        let mut type_ = match callee.form {
            Form::Name(name) if self.inferrer.has_own_type(name) => {
                notes.schemes.get(&name)?.1.quantified().1
            }
            Form::Name(_) => return None,
            _ => *notes.types.get(&callee.expr.label)?,
        };
        let mut count = 0;
        while let Type::Function(parameters, &result) = subst.head(type_) {
            (count, type_) = (count + parameters.len(), result);
        }
        Some(count)
    }

    fn is_curried(&self) -> bool {
        matches!(self.inferrer.language, Language::Nano | Language::Lambda)
    }
}

fn calling<'p, 'a>(callee: Code<'p, 'a>, rounds: &Rounds<'p, 'a>) -> Code<'p, 'a> {
    rounds.iter().cloned().fold(callee, Code::call)
}

/// The call, after a change to its rounds.
fn changed<'p, 'a>(
    callee: &'p Phrase<'a>,
    rounds: &Rounds<'p, 'a>,
    change: impl FnOnce(&mut Vec<Vec<Code<'p, 'a>>>),
) -> Code<'p, 'a> {
    let mut rounds = rounds.to_vec();
    change(&mut rounds);
    calling(Old(callee), &rounds)
}

/// The round of each argument, and its position there.
fn slots(rounds: &Rounds) -> Vec<(usize, usize)> {
    let in_round = |(round, all): (usize, &Vec<_>)| (0..all.len()).map(move |at| (round, at));
    rounds.iter().enumerate().flat_map(in_round).collect()
}
