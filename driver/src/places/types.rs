//! The type at each place, in a program that may have errors.

use garter_infer::{Settings, Step, Trace, check, is_explicit, repairs, trace_past_errors};
use garter_ir::core::{Binder, Binding, Expr, Function, Kind, Program, Signature};
use garter_ir::typed::Typing;
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Diagnostic, Header, Map, Name, Notation, OrderedMap, Place};

use super::Change;

/// The types of so many steps of inference are kept.
const MOST_STEPS: usize = 1_000_000;
/// In an explicitly typed program, so many definitions are set aside.
const MOST_SET_ASIDE: usize = 100;

#[derive(Default)]
pub(super) struct Found<'a> {
    pub types: Vec<(Place, String)>,
    pub schemes: Vec<(Place, String)>,
    pub faults: Vec<(Diagnostic, Vec<Change>)>,
    /// Only a program with no fault has it.
    pub typing: Option<Typing<'a>>,
}

pub(super) fn infer<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
    mut program: Program<'a>,
    settings: &Settings<'a>,
) -> Found<'a> {
    let (mut found, notation) = (Found::default(), header.language.notation());
    let trace = |program: &_| trace_past_errors(arena, program, header, settings, MOST_STEPS);
    let mut outcome = found.read(trace(&program), notation);
    found.typing = outcome.clone().ok();
    if outcome.is_ok() || !is_explicit(&program, header.language) {
        let faults = outcome.err().unwrap_or_default();
        found.faults.extend(faults.into_iter().map(|fault| (fault, vec![])));
        let tried = (!found.faults.is_empty()).then(|| repairs(arena, &program, header, settings));
        for repair in tried.unwrap_or_default() {
            found.faults[repair.diagnostic].1.push((repair.title, repair.edits));
        }
        return found;
    }
    // Where nothing is inferred, checking stops at a fault, so that definition is set aside.
    for _ in 0..MOST_SET_ASIDE {
        let Err(mut faults) = outcome else { break };
        let (fault, before) = (faults.remove(0), program);
        program = without(arena, program, fault.place);
        // A name with no type is unbound, which has been said, or was set aside.
        if !fault.message.ends_with("has no type") {
            found.faults.push((fault, vec![]));
        }
        if program == before {
            break;
        }
        outcome = check(arena, &program, header, settings);
    }
    _ = found.read(trace(&program), notation);
    found
}

impl<'a> Found<'a> {
    /// Adds the types of a trace, for the places that have none yet, and gives its outcome.
    fn read(
        &mut self,
        mut trace: Trace<'a>,
        notation: Notation,
    ) -> Result<Typing<'a>, Vec<Diagnostic>> {
        // The functions that passes define have the places of the user's code.
        let mut generated = 0;
        trace.events.retain(|event| {
            let is_generated = |it: &[Function]| usize::from(it[0].name.place.is_empty());
            let before = generated;
            match event.step {
                Step::EnterBinding(Binding::Group(group)) => generated += is_generated(group),
                Step::LeaveBinding(Binding::Group(group)) => generated -= is_generated(group),
                _ => {}
            }
            before + generated == 0
        });
        let mut types = OrderedMap::from_iter(garter_lab::explore::types(&trace, notation));
        self.schemes.extend(schemes(&trace, &types, notation));
        types.extend(self.types.drain(..));
        self.types = types.into_iter().collect();
        trace.outcome
    }
}

/// The scheme of each name that was instantiated. One of the user's reads as it does at its binder.
fn schemes(
    trace: &Trace,
    types: &OrderedMap<Place, String>,
    notation: Notation,
) -> Vec<(Place, String)> {
    let arena = trace.subst.arena();
    let renamed = |scheme| Namer::new(arena, notation, &[]).rename(Type::cut_short(scheme, arena));
    let show = |scheme| notation.show(&renamed(scheme)).to_string();
    let (mut found, mut texts, mut last) = (OrderedMap::default(), Map::default(), None);
    for event in &trace.events {
        match event.step {
            Step::Bind(binder, _) => {
                texts.extend(types.get(&binder.place).map(|it| (binder.name, it.clone())))
            }
            Step::Instantiate { scheme, .. } => last = Some(scheme),
            Step::Enter(_) => last = None,
            Step::Leave(&Expr { kind: Kind::Var(name), place, .. }, _) => {
                let text = |it| texts.entry(name).or_insert_with(|| show(it)).clone();
                found.extend(last.map(text).map(|text| (place, text)));
            }
            // A constructor with no fields, or an operator, has become a call at its own place.
            Step::Leave(&Expr { kind: Kind::Call(callee, arguments), place, .. }, _)
                if callee.place == place =>
            {
                match (arguments, last.map(Type::quantified)) {
                    ([], Some((variables, Type::Function(_, &result)))) => {
                        found.insert(place, show(Type::forall(arena, variables, result)))
                    }
                    _ => found.swap_remove(&place),
                };
            }
            _ => {}
        }
    }
    found.into_iter().collect()
}

/// Gives every type to the outermost names whose definitions are broken, unless they state theirs.
pub(super) fn in_doubt<'a>(
    arena: &'a Arenas<'a>,
    program: Program<'a>,
    is_broken: impl Fn(Place) -> bool,
) -> Program<'a> {
    let main = outermost(arena, &program.main, &mut |binding| {
        let binders = match binding {
            Binding::Value(binder, _) => vec![binder],
            Binding::Group(group) => {
                let unsigned = group.iter().filter(|it| it.signature == Signature::Inferred);
                unsigned.map(|function| function.name).collect()
            }
        };
        let broken = binders.into_iter().filter(|it| !it.place.is_empty() && is_broken(it.place));
        let again = broken.map(|binder| {
            let place = Place { start: binder.place.end, ..binder.place };
            let anything =
                Expr { label: u32::MAX, place, kind: Kind::Var(Name::new("(anything)")) };
            Binding::Value(Binder { place, ..binder }, anything)
        });
        [binding].into_iter().chain(again).collect()
    });
    Program { main }
}

/// The program without the outermost definition that has a `fault`. A stated type is trusted.
fn without<'a>(arena: &'a Arenas<'a>, program: Program<'a>, fault: Place) -> Program<'a> {
    let has_fault = |name: Binder, value: &Expr| {
        name.place.to(value.place).holds(fault) || value.place.holds(fault)
    };
    let trusted = |function: &Function<'a>| match function.signature {
        Signature::Checked(place, type_) => {
            Some(Function { signature: Signature::Trusted(place, type_), ..*function })
        }
        _ => None,
    };
    let main = outermost(arena, &program.main, &mut |binding| match binding {
        Binding::Value(binder, value) if has_fault(binder, &value) => vec![],
        Binding::Group(group)
            if group.iter().any(|it| !it.name.place.is_empty() && has_fault(it.name, &it.body)) =>
        {
            let group: Option<Vec<_>> = group.iter().map(trusted).collect();
            Vec::from_iter(group.map(|group| Binding::Group(arena.list(group))))
        }
        _ => vec![binding],
    });
    Program { main }
}

/// `expr` with each binding of its outermost chain of `let`s replaced.
fn outermost<'a>(
    arena: &'a Arenas<'a>,
    expr: &Expr<'a>,
    replace: &mut impl FnMut(Binding<'a>) -> Vec<Binding<'a>>,
) -> Expr<'a> {
    let Kind::Let(bindings, body) = expr.kind else { return *expr };
    let bindings = arena.list(bindings.iter().flat_map(|&binding| replace(binding)));
    Expr { kind: Kind::Let(bindings, arena.node(outermost(arena, body, replace))), ..*expr }
}
