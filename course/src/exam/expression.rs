//! Random expressions that are made of given forms, and their text in each language.

use fastrand::Rng;
use garter_ir::Language;

/// A form, and its parts in the order in which they are written.
pub struct Expression(pub Form, pub Vec<Expression>);

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Var(char),
    Int(u8),
    Lambda(char),
    Let(char),
    Apply,
    /// A call of the function of this name.
    Call(char),
    Operator(char),
    /// An `if`, whose test is a call of the function of this name.
    If(char),
}

/// Picks a variable or a constant, given the names in scope.
type Leaf<'l> = &'l dyn Fn(&mut Rng, &[char]) -> Form;

impl Form {
    fn parts(self) -> usize {
        match self {
            Form::Var(_) | Form::Int(_) => 0,
            Form::Lambda(_) | Form::Call(_) => 1,
            Form::Let(_) | Form::Apply | Form::Operator(_) => 2,
            Form::If(_) => 3,
        }
    }

    /// The name that this form binds in its part number `index`.
    fn binds_in(self, index: usize) -> Option<char> {
        match (self, index) {
            (Form::Lambda(name), 0) | (Form::Let(name), 1) => Some(name),
            _ => None,
        }
    }
}

impl Expression {
    /// An expression that has each of the `forms` once, in any arrangement.
    pub fn random(random: &mut Rng, forms: &mut [Form], leaf: Leaf) -> Expression {
        random.shuffle(forms);
        Self::grow(random, forms, &[], leaf)
    }

    fn grow(random: &mut Rng, forms: &[Form], scope: &[char], leaf: Leaf) -> Expression {
        let Some((&form, mut rest)) = forms.split_first() else {
            return Expression(leaf(random, scope), vec![]);
        };
        let mut part = |index: usize| {
            let share =
                if index + 1 == form.parts() { rest.len() } else { random.usize(..=rest.len()) };
            let forms = rest.split_off(..share).expect("a share is at most the rest");
            Self::grow(random, forms, &[scope, form.binds_in(index).as_slice()].concat(), leaf)
        };
        Expression(form, (0..form.parts()).map(&mut part).collect())
    }

    /// How often a variable occurs.
    pub fn uses(&self, name: char) -> usize {
        usize::from(self.0 == Form::Var(name))
            + self.1.iter().map(|it| it.uses(name)).sum::<usize>()
    }

    pub fn text(&self, language: Language) -> String {
        use Language::{Garter, Nano, NanoMl};
        let whole = |index: usize| self.1[index].text(language);
        let within = |index: usize, is_bare: fn(Form) -> bool| match self.1[index].0 {
            form if form.parts() == 0 || is_bare(form) || language == NanoMl => whole(index),
            _ => format!("({})", whole(index)),
        };
        let operand = |index| within(index, |form| matches!(form, Form::Apply | Form::Call(_)));
        let call = |function: String, index| match language {
            Garter => format!("{function}({})", whole(index)),
            NanoMl => format!("({function} {})", whole(index)),
            _ => format!("{function} {}", within(index, |_| false)),
        };
        match (self.0, language) {
            (Form::Var(name), _) => name.into(),
            (Form::Int(value), _) => value.to_string(),
            (Form::Lambda(name), Garter) => format!("lambda({name}): {}", whole(0)),
            (Form::Lambda(name), Nano) => format!("\\{name} -> {}", whole(0)),
            (Form::Lambda(name), NanoMl) => format!("(lambda ({name}) {})", whole(0)),
            (Form::Lambda(name), _) => format!("λ{name}. {}", whole(0)),
            (Form::Let(name), NanoMl) => format!("(let ([{name} {}]) {})", whole(0), whole(1)),
            (Form::Let(name), _) => format!("let {name} = {} in {}", whole(0), whole(1)),
            (Form::Apply, _) => call(operand(0), 1),
            (Form::Call(name), _) => call(name.into(), 0),
            (Form::Operator(sign), NanoMl) => format!("({sign} {} {})", whole(0), whole(1)),
            (Form::Operator(sign), _) => format!("{} {sign} {}", operand(0), operand(1)),
            (Form::If(test), _) => {
                let (test, then, otherwise) = (call(test.into(), 0), whole(1), whole(2));
                match language {
                    Garter => format!("if {test}: {then} else: {otherwise}"),
                    NanoMl => format!("(if {test} {then} {otherwise})"),
                    _ => format!("if {test} then {then} else {otherwise}"),
                }
            }
        }
    }
}

/// So many different letters.
pub fn letters<const N: usize>(random: &mut Rng, alphabet: &str) -> [char; N] {
    let mut letters = Vec::from_iter(alphabet.chars());
    random.shuffle(&mut letters);
    std::array::from_fn(|index| letters[index])
}

/// One of the operators. The λ-calculi have only `+`.
pub fn operator(random: &mut Rng, signs: &str, language: Language) -> Form {
    let [sign] = letters(random, signs);
    Form::Operator(if language == Language::Lambda { '+' } else { sign })
}
