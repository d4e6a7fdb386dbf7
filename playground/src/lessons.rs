//! The commands that show a piece of a lecture being worked, with what they print.

use garter_driver::{Failure, Inference};
use garter_infer::Algorithm;
use garter_ir::{Arenas, Language, Name};
use garter_lab::explain::{self, Refusal, Request, View, typing_rules};
use garter_lab::{Order, Reduction, TermFault, page::Format};
use serde::Deserialize;

use crate::Program;

/// As `garterc reduce` has it.
const MOST_STEPS: u64 = 10_000;
/// The steps that are shown take at most so many bytes. Further ones are taken in silence.
const MOST_SHOWN: usize = 64 << 10;

/// The flags of `garterc explain`. A word that names no view or algorithm stands for the usual one.
#[derive(Deserialize)]
pub struct Explain {
    program: Program,
    view: String,
    algorithm: String,
    monomorphic: bool,
    only: String,
    width: usize,
}

pub fn explain(flags: &Explain, say: &dyn Fn(&str)) -> Result<(), Failure> {
    if flags.program.untyped {
        return Err(Failure::Usage("an untyped program has no inference to explain".into()));
    }
    let view = match &*flags.view {
        "tree" => View::Tree,
        "constraints" => View::Constraints,
        "system-f" => View::SystemF,
        _ => View::Steps,
    };
    let mut inference = Inference::default();
    inference.monomorphic = flags.monomorphic;
    inference.algorithm = match &*flags.algorithm {
        "constraints" => Some(Algorithm::Constraints),
        "macro" => Some(Algorithm::Macro),
        _ => None,
    };
    let arena = &Arenas::default();
    let mut compilation = flags.program.request()?.open(arena)?;
    let (core, settings) = inference.prepare(arena, &mut compilation)?;
    let only = (!flags.only.is_empty()).then(|| Name::new(&flags.only).stem());
    let (header, request) = (compilation.header(), Request { view, settings, only, blank: false });
    let shown = match &*flags.view {
        "rules" => typing_rules(arena, &core, header, &request).map(|page| (page, vec![])),
        _ => explain::explain(arena, &core, header, &request).map(|it| (it.page(), it.errors)),
    };
    let (page, errors) = shown.map_err(|why| match why {
        Refusal::TooLarge(fault) => Failure::refused(header, vec![*fault]),
        Refusal::NotDefined(_) => {
            Failure::Usage(format!("no definition of `{}` is inferred", flags.only))
        }
    })?;
    let (least, most) = Format::Text.widths().into_inner();
    say(&page
        .fitted(Format::Text, Some(flags.width.clamp(least, most)), None)
        .expect("no rows are asked for"));
    if errors.is_empty() { Ok(()) } else { Err(Failure::refused(header, errors)) }
}

pub fn reduce(program: &Program, order: &str, say: &dyn Fn(&str)) -> Result<(), Failure> {
    let order = match order {
        "applicative" => Order::Applicative,
        "name" => Order::Name,
        "value" => Order::Value,
        _ => Order::Normal,
    };
    let (arena, mut request) = (&Arenas::default(), program.request()?);
    request.language = Some(Language::Lambda);
    let mut compilation = request.open(arena)?;
    compilation.run_through("parse")?;
    let Some(garter_ir::Program::Syntax(term)) = compilation.program().closed() else {
        return Err(Failure::Usage("only a λ-term can be reduced".into()));
    };
    let refused = |fault| Failure::refused(compilation.header(), vec![fault]);
    let reduction = Reduction::new(term, order, MOST_STEPS).map_err(refused)?;
    let mut last = reduction.clone();
    let ending = last.finish().map_err(refused);
    let mut terms = reduction.steps(MOST_SHOWN);
    terms.push(
        Some(last.term().to_string())
            .filter(|it| it.len() <= MOST_SHOWN)
            .unwrap_or_else(|| last.excerpt()),
    );
    say(&format!("{}\n", terms.join("\n→ ")));
    ending.map(|()| last.encoding().iter().for_each(|it| say(&format!("That is {it}.\n"))))
}

pub fn unify(equations: &[[String; 2]], say: &dyn Fn(&str)) -> Result<(), Failure> {
    let solution = garter_lab::unify(&Arenas::default(), None, equations)
        .map_err(|fault| refusal(fault, equations.as_flattened()))?;
    say(&solution.text);
    solution.failure.map_or(Ok(()), |why| Err(Failure::Input(why)))
}

pub fn apply(substitution: &str, to: &str, say: &dyn Fn(&str)) -> Result<(), Failure> {
    let result = garter_lab::apply(&Arenas::default(), None, substitution, to);
    say(&format!("{}\n", result.map_err(|fault| refusal(fault, &[substitution, to]))?));
    Ok(())
}

fn refusal(fault: TermFault, terms: &[impl AsRef<str>]) -> Failure {
    match fault {
        TermFault::Unreadable(index, why) => {
            Failure::in_text("<type>", terms[index].as_ref(), *why)
        }
        TermFault::TooLarge(why) => Failure::Input(why),
    }
}
