//! A table of the steps of inference, to fill in.
//!
//! The measure: the program has a `let`, three functions, two calls and an operator. It uses every
//! name, and that of the `let` once, so all tables have as many rows. It is well typed, its `let`
//! is polymorphic, and four variables are assigned.

use fastrand::Rng;
use garter_ir::{Arenas, Header, Language};
use garter_lab::explain::{Action, Content, Explanation, Request, explain};

use super::Question;
use super::expression::{Expression, Form, letters, operator};

const ASSIGNMENTS: usize = 4;
/// The most letters of a type, so that a student's writing fits its blank.
const LONGEST: usize = 30;

const TASK: &str = "Infer the type of this program, by filling in the blanks. Call the fresh \
    variables `a0`, `a1` and so on, in the order in which they are made. Write each type as it is \
    known at that step, and for each unification what it adds to the substitution.";

pub fn draw(random: &mut Rng, language: Language) -> Option<Question> {
    let [defined] = letters(random, "defghijk");
    let parameters: [char; 3] = letters(random, "mnpqrstuvwxyz");
    let others = [Form::Let(defined), Form::Apply, Form::Apply, operator(random, "+-*<", language)];
    let mut forms = [&parameters.map(Form::Lambda)[..], &others].concat();
    let program = Expression::random(random, &mut forms, &|random, scope| match scope
        .get(random.usize(..=scope.len()))
    {
        Some(&name) => Form::Var(name),
        None => Form::Int(random.u8(1..100)),
    });
    if !is_worth_trying(&program)
        || program.uses(defined) != 1
        || parameters.iter().any(|&name| program.uses(name) == 0)
    {
        return None;
    }

    // It is measured in one language, since nano-ML calls its operators.
    let measured = explained(&program, Language::Garter, false)?;
    let Content::Steps(steps) = &measured.content else { return None };
    let types = || steps.rows.iter().filter(|row| row.action != Action::Generalize);
    let has_the_measure = measured.failure.is_none()
        && steps.rows.iter().map(|row| row.substitution.len()).sum::<usize>() == ASSIGNMENTS
        && steps.rows.iter().all(|row| row.step != "generalize nothing")
        && types().filter_map(|row| row.type_.as_ref()).all(|type_| type_.len() <= LONGEST);
    let page = |blank| Some(explained(&program, language, blank)?.page());
    has_the_measure.then(|| Some(Question { task: TASK, paper: page(true)?, key: page(false)? }))?
}

/// Whether no part is plainly ill typed, and no `let` has a mere name for its body.
fn is_worth_trying(Expression(form, parts): &Expression) -> bool {
    let is_sound = match (form, &Vec::from_iter(parts.iter().map(|part| part.0))[..]) {
        (Form::Apply, [Form::Int(_) | Form::Operator(_), _])
        | (Form::Let(_), [_, Form::Var(_)]) => false,
        (Form::Operator(_), operands) => !operands.iter().any(|it| matches!(it, Form::Lambda(_))),
        _ => true,
    };
    is_sound && parts.iter().all(is_worth_trying)
}

fn explained(program: &Expression, language: Language, blank: bool) -> Option<Explanation> {
    let (arena, header) = (Arenas::default(), Header::new(language, "", &program.text(language)));
    let program = garter_parse::parse(&arena, &header).ok()?;
    let program = garter_parse::label(&arena, &program, language).ok()?;
    explain(&arena, &program, &header, &Request { blank, ..Request::default() }).ok()
}
