//! Compares a replacement of `infer` with our own: its result, and if that differs, its steps.
//!
//! Two right passes may name their variables differently, and unify in another order. So types are
//! compared up to renaming, and a difference that is gone when an enclosing rule ends is passed over.

use garter_infer::{Event, Settings, Step, Trace, free_variables};
use garter_ir::typed::{Told, Typing};
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Header, Map, Name, Notation, Program, core};

/// So many names of an environment are compared, the newest first.
const MOST_NAMES: usize = 30;

/// What a command did in the place of `infer`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Watched<'a> {
    /// The lines that tell its steps.
    pub steps: Vec<String>,
    /// Legal Typed or a refusal, if it gave either.
    pub answer: Option<Program<'a>>,
}

pub(crate) struct Comparison<'a> {
    /// Its steps, if it told any.
    pub trace: Option<Trace<'a>>,
    /// The first event of those at which a type differs from ours.
    pub event: Option<usize>,
    /// What differs there, or how the results compare. Code is between backquotes.
    pub says: String,
    /// Each definition and then the program, with its type and ours, if both accept it.
    pub results: Vec<[String; 3]>,
}

impl<'a> Watched<'a> {
    pub(crate) fn compare(
        &self,
        arena: &'a Arenas<'a>,
        program: &core::Program<'a>,
        header: &Header,
    ) -> Comparison<'a> {
        let notation = header.language.notation();
        let typing =
            |typed: &garter_ir::typed::Program<'a>| typed.typing(arena).map_err(|_| vec![]);
        let ours = garter_infer::infer(arena, program, header).and_then(|it| typing(&it));
        let theirs = match &self.answer {
            Some(Program::Typed(typed)) => typing(typed),
            Some(Program::Refused(faults)) => Err(faults.clone()),
            _ => Err(vec![]),
        };
        let (mut results, mut agrees) = (vec![], false);
        let mut says = match (&theirs, &ours) {
            (Ok(theirs), Ok(ours)) => {
                results = side_by_side(arena, notation, theirs, ours);
                let first = results.iter().find(|[_, theirs, ours]| theirs != ours);
                agrees = first.is_none();
                first.map_or("Its types are the same as ours.".into(), differs)
            }
            (Err(faults), _) if faults.is_empty() => "It gives no legal answer.".into(),
            (Err(_), Ok(_)) => "It refuses the program, and ours accepts it.".into(),
            (Ok(_), Err(faults)) => {
                format!("It accepts the program, and ours says: {}.", faults[0].message)
            }
            (Err(_), Err(_)) => {
                agrees = true;
                "It refuses the program, as ours does.".into()
            }
        };

        let replayed = garter_infer::replay(arena, arena.node(program.main), &self.steps);
        let trace = match replayed {
            Ok(trace) if !trace.events.is_empty() => Trace { outcome: theirs, ..trace },
            other => {
                let why = other.map_or_else(
                    |why| format!("Its steps cannot be followed ({why})"),
                    |_| "It reports no steps".into(),
                );
                let says = format!("{why}, so only its result is compared. {says}");
                return Comparison { trace: None, event: None, says, results };
            }
        };
        let own = garter_infer::trace(arena, program, header, &Settings::default(), 2 * Told::MOST);
        let first = first_difference(&trace, &own, notation).filter(|_| !agrees);
        let event = first.map(|(event, words)| {
            says = words;
            event
        });
        Comparison { trace: Some(trace), event, says, results }
    }
}

fn differs([name, theirs, ours]: &[String; 3]) -> String {
    format!("The type of {name} is `{theirs}`, and in ours it is `{ours}`.")
}

fn side_by_side<'a>(
    arena: &'a Arenas<'a>,
    notation: Notation,
    theirs: &Typing<'a>,
    ours: &Typing<'a>,
) -> Vec<[String; 3]> {
    let show = |type_| canonical(arena, &mut Namer::new(arena, notation, &[]), type_);
    let by_name = Map::from_iter(theirs.bindings.iter().map(|it| (it.name, it.type_)));
    let written = ours.bindings.iter().filter(|binder| !binder.place.is_empty());
    let named = written.map(|it| {
        let theirs = by_name.get(&it.name).map_or("missing".into(), |&type_| show(type_));
        [format!("`{}`", it.name.stem()), theirs, show(it.type_)]
    });
    named.chain([["the program".into(), show(theirs.type_), show(ours.type_)]]).collect()
}

/// A scheme with its variables named, and quantified, in order of first appearance.
fn canonical<'a>(arena: &'a Arenas<'a>, namer: &mut Namer<'a>, scheme: Type<'a>) -> String {
    let (bound, body) = scheme.quantified();
    let mut variables = free_variables(body);
    variables.retain(|variable| bound.contains(variable));
    namer.show(Type::forall(arena, &variables, body))
}

/// A point that two runs have in common: the end of an expression's rule, or a generalization.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    End(u32),
    Scheme(Option<Name>),
}

fn point<'a>(event: &Event<'a>) -> Option<(Point, Type<'a>)> {
    match event.step {
        Step::Leave(expr, type_) => Some((Point::End(expr.label), type_)),
        Step::Generalize { name, scheme, .. } => {
            Some((Point::Scheme(name.map(|it| it.name)), scheme))
        }
        _ => None,
    }
}

fn first_difference<'a>(
    theirs: &Trace<'a>,
    ours: &Trace<'a>,
    notation: Notation,
) -> Option<(usize, String)> {
    let points = ours.events.iter().filter_map(|event| Some((point(event)?.0, event)));
    let points = Map::from_iter(points);
    let refusal = ours.outcome.as_ref().err().map(|faults| &faults[0].message);
    // The difference that stands, and where each rule that is under way started.
    let (mut first, mut starts) = (None::<(usize, String)>, vec![]);
    for (index, event) in theirs.events.iter().enumerate() {
        starts.extend(matches!(event.step, Step::Enter(_)).then_some(index));
        if event.step.has_failed() {
            return first.or(Some((index, "This fails, and in ours it does not.".into())));
        }
        let Some((point, _)) = point(event) else { continue };
        let start = if let Point::End(_) = point { starts.pop().unwrap_or(0) } else { index };
        if first.as_ref().is_some_and(|(at, _)| *at < start) {
            continue;
        }
        let difference = match points.get(&point) {
            Some(own) => difference((theirs, event), (ours, own), notation),
            None => refusal.map(|message| format!("Ours has stopped by now: {message}.")),
        };
        first = difference.map(|words| first.take().unwrap_or((index, words)));
    }
    first
}

type Moment<'t, 'a> = (&'t Trace<'a>, &'t Event<'a>);

/// The first type that differs at one point of two runs: that of the point, or of a name in scope.
fn difference<'a>(
    theirs: Moment<'_, 'a>,
    ours: Moment<'_, 'a>,
    notation: Notation,
) -> Option<String> {
    let scope = |(trace, event): Moment<'_, 'a>| {
        let entries = trace.env.entries_of(event.scope).take(MOST_NAMES);
        Vec::from_iter(entries.map(|(name, scheme, _)| (name, scheme)))
    };
    let (their_scope, our_scope) = (Map::from_iter(scope(theirs)), scope(ours));
    let shared = our_scope.into_iter().rev().filter_map(|(name, scheme)| {
        Some((format!("`{}`", name.stem()), [*their_scope.get(&name)?, scheme]))
    });
    let own = ("this".into(), [point(theirs.1)?.1, point(ours.1)?.1]);

    let arena = ours.0.subst.arena();
    let mut sides = [theirs, ours].map(|(trace, event)| {
        (trace.subst.as_of(event.assigned), Namer::new(arena, notation, &[]))
    });
    shared.chain([own]).find_map(|(name, types)| {
        let [theirs, ours] = [0, 1].map(|side| {
            let (subst, namer) = &mut sides[side];
            canonical(arena, namer, subst.apply(types[side]))
        });
        (theirs != ours).then(|| differs(&[name, theirs, ours]))
    })
}
