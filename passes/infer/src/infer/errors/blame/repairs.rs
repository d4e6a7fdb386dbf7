//! The slips that people make, each as the change that would undo it.
//!
//! These are only guesses, with the likeliest first. None is offered until a trial has shown that
//! the program then has types.

use garter_ir::{Name, types::Type};

use super::code::Code::{self, Hole, Old, Word};
use super::code::Lexicon;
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
    pub inferrer: &'p Inferrer<'a>,
    pub phrases: &'p Phrases<'a>,
    pub phrase: &'p Phrase<'a>,
    all: Vec<Guess<'p, 'a>>,
}

impl<'p, 'a> Guesses<'p, 'a> {
    /// `misfit` has the phrase's types, if another would do. `names` are in scope there.
    pub fn about(
        inferrer: &'p Inferrer<'a>,
        lexicon: &Lexicon,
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
        misfit.into_iter().for_each(|misfit| guesses.convert(misfit, lexicon));
        guesses.all
    }

    pub fn add(&mut self, slip: Slip, reason: impl Into<String>, code: Code<'p, 'a>) {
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
    fn convert(&mut self, Misfit { has, wanted }: Misfit<'a>, lexicon: &Lexicon) {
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
            if is(has, "String") && matches!(wanted, Type::Ctor(_, [Type::Var(_)])) {
                let reason = "`chars` gives the list of a string's characters";
                guesses.push((Slip::Wrap, reason, Word("chars").call([this()])));
            }
            guesses.push((Slip::Wrap, "a list of this one element would fit", this().alone()));
        }
        if is(has, "List") && !matches!(self.phrase.form, Form::List) {
            let reason = "one element of this list would fit, but not the whole list";
            guesses.push((Slip::Element, reason, Word("element").call([this()])));
        }
        if is(wanted, "String") && matches!(has, Type::Int | Type::Bool) {
            let Phrase { form, expr, .. } = self.phrase;
            if *form == Form::Literal && lexicon.source(expr.place).starts_with('\'') {
                let reason = "a character is a number, and `fromChars` makes a string of it";
                guesses.push((Slip::Convert, reason, Word("fromChars").call([this().alone()])));
            }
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
}
