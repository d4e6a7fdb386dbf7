//! The slips that people make, each as the change that would undo it.
//!
//! These are only guesses, with the likeliest first. None is offered until a trial has shown that
//! the program then has types.

use garter_ir::core::{Expr, Kind};
use garter_ir::{Language, Name, types::Type};

use super::code::Code::{self, Hole, Old, Word};
use super::suspects::Misfit;
use crate::infer::errors::hints::are_alike;
use crate::infer::errors::phrases::{Form, Phrase, Phrases, Role};
use crate::infer::{inferrer::Inferrer, notes::Definition};

/// Nothing is guessed about a call or a list that has more parts than this.
const MOST_PARTS: usize = 6;

/// A guess at what a phrase was meant to be.
pub struct Guess<'p, 'a> {
    pub slip: Slip,
    /// What is wrong, as a hint says it.
    pub reason: String,
    pub code: Code<'p, 'a>,
}

/// The kinds of slip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    Swap,
    Missing,
    Extra,
    Brackets,
    Operator,
    Spread,
    Uncalled,
    Name,
    BaseCase,
    Wrap,
    Element,
    Convert,
}

impl Slip {
    /// Whether it says much that such a change fits. An unknown argument or element fits too easily,
    /// and a swap tells against the two that are swapped.
    pub fn is_telling(self) -> bool {
        !matches!(self, Slip::Uncalled | Slip::Element | Slip::Swap)
    }
}

/// The guesses about one phrase.
pub struct Guesses<'p, 'a> {
    inferrer: &'p Inferrer<'a>,
    phrases: &'p Phrases<'a>,
    phrase: &'p Phrase<'a>,
    all: Vec<Guess<'p, 'a>>,
}

impl<'p, 'a> Guesses<'p, 'a> {
    /// `misfit` has the phrase's types, if another would do. `names` are in scope there.
    pub fn about(
        inferrer: &'p Inferrer<'a>,
        phrase: &'p Phrase<'a>,
        misfit: Option<Misfit<'a>>,
        names: &[Name],
    ) -> Vec<Guess<'p, 'a>> {
        let phrases = inferrer.phrases();
        let mut guesses = Guesses { inferrer, phrases, phrase, all: vec![] };
        match (phrase.form, &phrases.parts(phrase)[..]) {
            (_, parts) if parts.len() > MOST_PARTS => {}
            (Form::Call, [callee, ..]) => guesses.call(callee),
            (Form::Operator(symbol), &[left, right]) => guesses.operator(left, symbol, right),
            (Form::Operator("[0]"), [it]) => guesses.square_brackets(it, "0"),
            (Form::Operator("[1]"), [it]) => guesses.square_brackets(it, "1"),
            (Form::Pair, [first, second]) => {
                let swapped = Code::Pair(Old(second).into(), Old(first).into());
                guesses.add(Slip::Swap, "the halves would fit if they were swapped", swapped);
            }
            (Form::List, parts) => guesses.list(parts),
            (Form::Name(name), _) => guesses.name(name, names),
            _ => {}
        }
        misfit.into_iter().for_each(|misfit| guesses.convert(misfit));
        guesses.all
    }

    fn add(&mut self, slip: Slip, reason: impl Into<String>, code: Code<'p, 'a>) {
        self.all.push(Guess { slip, reason: reason.into(), code });
    }

    fn name(&mut self, name: Name, others: &[Name]) {
        for &other in others.iter().filter(|&&other| are_alike(name, other)).take(MOST_PARTS) {
            self.add(Slip::Name, "a name that is spelt nearly alike would fit", Code::Name(other));
        }
        let is_unused = |other: &&Name| {
            !self.phrases.used.contains(*other) && !other.to_string().starts_with('_')
        };
        for other in Vec::from_iter(others.iter().filter(is_unused).take(MOST_PARTS)) {
            self.add(Slip::Name, "a name that is never used would fit", Code::Name(*other));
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

    fn call(&mut self, callee: &'p Phrase<'a>) {
        // `f(a, b)(c)` has two rounds of brackets.
        let (mut rounds, mut inner) = (vec![], self.phrase.expr);
        while let (Kind::Call(function, given), true) =
            (inner.kind, inner.label != callee.expr.label)
        {
            let old = |argument: &Expr| self.phrases.of(argument).map_or(Hole, Old);
            rounds.insert(0, Vec::from_iter(given.iter().map(old)));
            inner = function;
        }
        let calling = |rounds: Vec<Vec<_>>| rounds.into_iter().fold(Old(callee), Code::call);
        let changed = |change: &dyn Fn(&mut Vec<Vec<Code<'p, 'a>>>)| {
            let mut rounds = rounds.clone();
            change(&mut rounds);
            calling(rounds)
        };
        let slots = rounds.iter().enumerate();
        let slots = Vec::from_iter(
            slots.flat_map(|(round, all)| (0..all.len()).map(move |at| (round, at))),
        );
        let arguments = rounds.concat();

        for (second, &(round, at)) in slots.iter().enumerate() {
            for (first, &(other_round, other_at)) in slots[..second].iter().enumerate() {
                let swapped = changed(&|rounds| {
                    rounds[round][at] = arguments[first].clone();
                    rounds[other_round][other_at] = arguments[second].clone();
                });
                let (first, second) = (first + 1, second + 1);
                let reason =
                    format!("arguments {first} and {second} would fit if they were swapped");
                self.add(Slip::Swap, reason, swapped);
            }
        }
        self.brackets(callee, &rounds);
        if rounds.last().is_some_and(Vec::is_empty) {
            let reason = "a value that is no function has no brackets";
            self.add(Slip::Extra, reason, changed(&|rounds| _ = rounds.pop()));
        }
        let takes = self.takes(callee);
        let has_too_many = takes.unwrap_or(1) < slots.len();
        for (index, &(round, at)) in slots.iter().enumerate().rev().filter(|_| has_too_many) {
            let reason = format!("the call would fit without argument {}", index + 1);
            if rounds[round].len() == 1 && (rounds.len() > 1 || takes == Some(0)) {
                self.add(Slip::Extra, &reason, changed(&|rounds| _ = rounds.remove(round)));
            }
            if !self.is_curried() {
                self.add(Slip::Extra, reason, changed(&|rounds| _ = rounds[round].remove(at)));
            }
        }
        let has_too_few = takes.is_none_or(|takes| takes > slots.len());
        for round in (0..=rounds.len()).rev().filter(|_| has_too_few) {
            let reason = "an argument is missing";
            let last = rounds.get(round).filter(|_| !self.is_curried()).map(Vec::len);
            for at in last.into_iter().flat_map(|last| (0..=last).rev()) {
                self.add(Slip::Missing, reason, changed(&|rounds| rounds[round].insert(at, Hole)));
            }
            self.add(Slip::Missing, reason, changed(&|rounds| rounds.insert(round, vec![Hole])));
        }
    }

    /// The right arguments, grouped wrongly.
    fn brackets(&mut self, callee: &'p Phrase<'a>, rounds: &[Vec<Code<'p, 'a>>]) {
        let calling = |callee, rounds: &[Vec<_>]| rounds.iter().cloned().fold(callee, Code::call);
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

    fn square_brackets(&mut self, function: &'p Phrase<'a>, index: &'static str) {
        let reason = "square brackets take a field, and a call has round ones";
        self.add(Slip::Brackets, reason, Old(function).call([Word(index)]));
    }

    fn operator(&mut self, left: &'p Phrase<'a>, symbol: &'static str, right: &'p Phrase<'a>) {
        // All of `a + b + c` is one slip.
        let operands = self.phrases.operands(self.phrase);
        let chain = |join: &dyn Fn(_, _) -> _| {
            operands[1..].iter().copied().map(Old).fold(Old(operands[0]), join)
        };
        let others: &[_] = match symbol {
            "+" => &[("++", "joins strings"), ("||", "joins truth values"), (":", "makes a list")],
            "*" => &[("&&", "joins truth values")],
            "++" | "&&" | "||" | ":" => &[("+", "adds numbers")],
            "-" => &[("!=", "compares")],
            _ => &[],
        };
        for &(other, job) in others {
            let reason = format!("it is `{other}` that {job}, and not `{symbol}`");
            self.add(
                Slip::Operator,
                reason,
                chain(&|left: Code<'p, 'a>, right| left.infix(other, right)),
            );
        }
        let (this, that) = (|| Old(left), || Old(right));
        match symbol {
            "+" | "++" => {
                let reason = format!("it is `append` that joins lists, and not `{symbol}`");
                self.add(
                    Slip::Operator,
                    reason,
                    chain(&|left, right| Word("append").call([left, right])),
                );
                let reason = "an element goes in front of a list like this";
                self.add(Slip::Operator, reason, this().before(that()));
            }
            "<" | "<=" | ">" | ">=" => {
                let compared = Word("compare").call([this(), that()]).infix(symbol, Word("0"));
                if !matches!(left.form, Form::Operator("<" | "<=" | ">" | ">=")) {
                    let reason =
                        format!("`{symbol}` is only for numbers, and `compare` is for all");
                    self.add(Slip::Operator, reason, compared);
                }
            }
            ":" => {
                let reason = "the element comes first, and then the list";
                self.add(Slip::Swap, reason, that().infix(":", this()));
                let reason = "after `:` comes a list, and not an element";
                self.add(Slip::Spread, reason, Code::List(vec![this(), that()], None));
            }
            _ => {}
        }
    }

    fn list(&mut self, parts: &[&'p Phrase<'a>]) {
        let Some((&last, front)) = parts.split_last() else { return };
        let front = Vec::from_iter(front.iter().copied().map(Old));
        match (last.role, &front[..]) {
            (Role::Rest, _) => {
                if let [first] = &front[..] {
                    let append = |back| Word("append").call([first.clone(), back]);
                    let reason = "the element comes first, and the list after `...`";
                    self.add(Slip::Swap, reason, Old(last).before(first.clone()));
                    self.add(Slip::Operator, "it is `append` that joins lists", append(Old(last)));
                    let reason = "it takes `append` to put an element last";
                    self.add(Slip::Operator, reason, append(Old(last).alone()));
                }
                let reason = "`...` goes before a list, and not before an element";
                self.add(Slip::Spread, reason, Code::List([front, vec![Old(last)]].concat(), None));
            }
            (_, []) => {
                self.add(Slip::Element, "it would fit without the square brackets", Old(last))
            }
            _ => {
                let reason = "the last part is the rest of the list, and not an element";
                self.add(Slip::Spread, reason, Code::List(front, Some(Old(last).into())));
            }
        }
    }

    /// The ways from the type that the phrase has to the one that is wanted.
    fn convert(&mut self, Misfit { has, wanted }: Misfit<'a>) {
        let this = || Old(self.phrase);
        let is =
            |type_, stem| matches!(type_, Type::Ctor(name, _) if name.stem() == Name::new(stem));
        let (mut result, mut called, mut guesses) = (has, this(), vec![]);
        while let Type::Function(parameters, &next) = result
            && guesses.len() < MOST_PARTS
        {
            (result, called) = (next, called.call(parameters.iter().map(|_| Hole)));
            guesses.push(match self.phrase.form {
                Form::Call => (Slip::Missing, "an argument is missing", called.clone()),
                _ => (
                    Slip::Uncalled,
                    "a function gives its result when it is called",
                    called.clone(),
                ),
            });
        }
        if self.is_base_case() {
            let words: &[_] = match wanted {
                Type::Int => &["0"],
                Type::Bool => &["false", "False", "#f"],
                _ => &["[]", "'()", "\"\""],
            };
            let reason = "a base case needs the type of the other cases, for example";
            guesses.extend(words.iter().map(|word| (Slip::BaseCase, reason, Word(word))));
        }
        if is(wanted, "List") && !matches!(self.phrase.role, Role::Matched(_)) {
            guesses.push((Slip::Wrap, "a list of this one element would fit", this().alone()));
        }
        if is(has, "List") && !matches!(self.phrase.form, Form::List) {
            let reason = "one element of this list would fit, but not the whole list";
            guesses.push((Slip::Element, reason, Word("element").call([this()])));
        }
        if is(wanted, "String") && matches!(has, Type::Int | Type::Bool) {
            let reason = "`show` makes a string of a value";
            guesses.push((Slip::Convert, reason, Word("show").call([this()])));
        }
        let is_computed =
            matches!(self.phrase.form, Form::Name(_) | Form::Operator(_) | Form::Call)
                && !matches!(self.phrase.role, Role::Branch | Role::Case | Role::Element);
        if let (Type::Int, Type::Bool, true) = (has, wanted, is_computed) {
            let reason = "a number is not true or false until it is compared";
            guesses.extend(
                ["!=", "/="].map(|it| (Slip::Convert, reason, this().infix(it, Word("0")))),
            );
        }
        guesses.into_iter().for_each(|(slip, reason, code)| self.add(slip, reason, code));
    }

    /// Whether the phrase is a constant, and a branch or a case beside it is recursive.
    fn is_base_case(&self) -> bool {
        let (phrase, choice) = (self.phrase, self.phrases.parent(self.phrase));
        let is_around = |it: &Phrase| match it.form {
            Form::Name(name) => matches!(self.inferrer.notes.definitions.get(&name),
                Some(Definition::Function(function)) if function.body.place.holds(phrase.expr.place)),
            _ => false,
        };
        matches!((phrase.form, phrase.size), (Form::Literal | Form::List, 1))
            && matches!(phrase.role, Role::Branch | Role::Case)
            && self.phrases.all[choice.index..][..choice.size].iter().any(is_around)
    }

    fn is_curried(&self) -> bool {
        matches!(self.inferrer.language, Language::Nano | Language::Lambda)
    }
}
