//! What became of each dynamic check.
//!
//! A check keeps the place of its operation from `guard` to the end. So it is followed by counting,
//! after each pass, the checks that have that place and end in the same fault.

use garter_ir::guarded::{self, Binding, Kind};
use garter_ir::{Fault, Map, OrderedMap, Place, Program, Shape, anf, x86};
use serde::Serialize;

use super::AnyPass;
use super::places::{PlaceId, Places};

/// The checks that one operation makes for one shape: two for `a + b`, one for `p[0]`.
#[derive(Serialize)]
pub struct Check<'e> {
    place: PlaceId,
    operands: Vec<PlaceId>,
    shape: String,
    /// Whether the types promise the shape.
    proven: bool,
    /// Each pass that changed how many there are, and how many it left.
    counts: Vec<(&'e str, usize)>,
}

type Key = (Place, Fault);

/// The checks of the first Guarded program, in source order.
pub fn follow<'e>(passes: &'e [AnyPass], places: &mut Places) -> Vec<Check<'e>> {
    let programs = passes.iter().filter_map(|pass| Some((&*pass.name, pass.closed()?)));
    let mut checks: OrderedMap<Key, Check> = OrderedMap::default();
    let mut note = |at: Place, shape: Shape, operand: &guarded::Operand| {
        let Some(place) = places.number(at) else { return };
        let check = checks.entry((at, fault(shape))).or_insert_with(|| Check {
            place,
            operands: vec![],
            shape: describe(shape),
            proven: operand.known == Some(shape),
            counts: vec![],
        });
        check.operands.extend(places.number(operand.expr.place));
    };
    let first = programs.clone().find(|(_, program)| matches!(program, Program::Guarded(_)));
    if let Some((_, Program::Guarded(program))) = first {
        visit_guarded(&program.main, &mut note);
    }

    for (pass, counts) in programs.filter_map(|(pass, program)| Some((pass, count(program)?))) {
        for (key, check) in &mut checks {
            let left = counts.get(key).copied().unwrap_or(0);
            if check.counts.last().is_none_or(|&(_, before)| before != left) {
                check.counts.push((pass, left));
            }
        }
    }
    checks.sort_by_key(|(place, _), _| (place.source, place.start, place.end));
    checks.into_values().collect()
}

/// How many checks a program has of each key, if it is in a language whose passes drop any.
fn count(program: &Program) -> Option<Map<Key, usize>> {
    let mut counts = Map::default();
    let mut add = |place, fault| *counts.entry((place, fault)).or_default() += 1;
    match program {
        Program::Guarded(program) => {
            visit_guarded(&program.main, &mut |place, shape, _| add(place, fault(shape)));
        }
        Program::Anf(program) => program.main.walk(&mut |block| {
            for statement in block.statements {
                if let anf::Statement::Check(shape, _, place) = *statement {
                    add(place, fault(shape));
                }
            }
        }),
        Program::X86(program) => {
            let blocks = program.functions.iter().flat_map(|function| &function.blocks);
            for (instruction, place) in blocks.flat_map(|block| &block.instructions) {
                if let x86::Instruction::FailIf(_, fault, _) = *instruction {
                    add(*place, fault);
                }
            }
        }
        _ => return None,
    }
    Some(counts)
}

/// Calls `found` for each checked operand, with the place of its operation.
fn visit_guarded(expr: &guarded::Expr, found: &mut impl FnMut(Place, Shape, &guarded::Operand)) {
    let (operands, others): (&[guarded::Operand], Vec<&guarded::Expr>) = match expr.kind {
        Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => return,
        Kind::Prim(_, operands) => (operands, vec![]),
        Kind::If(test, then, otherwise) => (std::slice::from_ref(test), vec![then, otherwise]),
        Kind::Call(callee, arguments) => (std::slice::from_ref(callee), arguments.iter().collect()),
        Kind::Lambda(_, body) => (&[], vec![body]),
        Kind::Let(bindings, body) => {
            let values = bindings.iter().flat_map(|binding| match binding {
                Binding::Value(_, value) => vec![value],
                Binding::Group(group) => group.iter().map(|function| &function.body).collect(),
            });
            (&[], values.chain([body]).collect())
        }
    };
    for operand in operands {
        if let Some(shape) = operand.check {
            found(expr.place, shape, operand);
        }
        visit_guarded(&operand.expr, found);
    }
    others.into_iter().for_each(|other| visit_guarded(other, found));
}

fn fault(shape: Shape) -> Fault {
    match shape {
        Shape::Int => Fault::NotInt,
        Shape::Bool => Fault::NotBool,
        Shape::Pair => Fault::NotPair,
        Shape::Function(_) => Fault::NotFunction,
    }
}

/// What follows "must be".
fn describe(shape: Shape) -> String {
    match shape {
        Shape::Int => "a number".into(),
        Shape::Bool => "a boolean".into(),
        Shape::Pair => "a pair".into(),
        Shape::Function(1) => "a function of 1 parameter".into(),
        Shape::Function(arity) => format!("a function of {arity} parameters"),
    }
}
