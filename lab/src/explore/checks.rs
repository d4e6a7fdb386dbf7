//! What became of each dynamic check.
//!
//! A check keeps the place of its operation from `guard` to the end. So it is followed by counting,
//! after each pass, the checks that have that place and shape. A function of a basis has the place
//! of its mention, so only in Guarded can its checks be told from the user's own.

use garter_ir::guarded::{self, Binding, Kind};
use garter_ir::{Fault, Map, Name, OrderedMap, Place, Program, Shape, anf, x86};
use serde::Serialize;

use super::AnyPass;
use super::places::{PlaceId, Places};

/// The checks that one operation makes for one shape: two for `a + b`, one for `p[0]`.
#[derive(Serialize)]
pub struct Check<'e> {
    place: PlaceId,
    operands: Vec<PlaceId>,
    /// The functions of the basis that make them, if they are not the user's own.
    basis: Vec<Name>,
    shape: String,
    /// Whether the types promise the shape.
    proven: bool,
    /// Each pass that changed how many there are, and how many it left.
    counts: Vec<(&'e str, usize)>,
    /// The first pass that changed how many there are of these and others just like them.
    lost: Option<&'e str>,
}

/// A place, whether the check is in the basis, and a shape.
type Key = (Place, bool, Shape);

/// The checks of the first Guarded program, in source order.
pub fn follow<'e>(passes: &'e [AnyPass], places: &mut Places) -> Vec<Check<'e>> {
    let programs = passes.iter().filter_map(|pass| Some((&*pass.name, pass.closed()?)));
    let mut checks: OrderedMap<Key, Check> = OrderedMap::default();
    let mut note = |key @ (at, _, shape): Key, operand: &guarded::Operand, within: Option<Name>| {
        let Some(place) = places.number(at) else { return };
        let (shape, proven) = (describe(shape), operand.known == Some(shape));
        let (operands, basis, counts, lost) = Default::default();
        let new = Check { place, operands, basis, shape, proven, counts, lost };
        let check = checks.entry(key).or_insert(new);
        match within.map(Name::stem) {
            Some(name) => check.basis.extend((!check.basis.contains(&name)).then_some(name)),
            None if !is_written(&operand.expr, places) => {}
            None => check.operands.extend(places.number(operand.expr.place)),
        }
    };
    let first = programs.clone().find(|(_, program)| matches!(program, Program::Guarded(_)));
    if let Some((_, Program::Guarded(program))) = first {
        visit_guarded(&program.main, None, &mut note);
    }

    for (pass, program) in programs {
        let Some(counts) = count(program) else { continue };
        let left_of = |check: &Check| check.counts.last().map(|&(_, left)| left);
        let mut alike: Map<Key, Vec<&mut Check>> = Map::default();
        for (&key, check) in checks.iter_mut().filter(|(_, check)| left_of(check) != Some(0)) {
            alike.entry(as_seen_in(program, key)).or_default().push(check);
        }
        for (key, checks) in alike {
            let left = counts.get(&key).copied().unwrap_or(0);
            let is_certain = left == 0 || checks.len() == 1;
            if checks.iter().map(|check| left_of(check)).sum::<Option<usize>>() != Some(left) {
                for check in checks {
                    match is_certain {
                        true => check.counts.push((pass, left)),
                        false => check.lost = check.lost.or(Some(pass)),
                    }
                }
            }
        }
    }
    checks.sort_by_key(|&(place, in_basis, _), _| (place, in_basis));
    checks.into_values().collect()
}

/// Whether the source has this operand. One that a pass made up, as for a `match`, has the place of
/// something else.
fn is_written(expr: &guarded::Expr, places: &Places) -> bool {
    match expr.kind {
        Kind::Var(name) => places.text(expr.place) == name.stem().to_string(),
        Kind::Call(callee, _) => is_written(&callee.expr, places),
        _ => true,
    }
}

/// What the language of `program` still knows of a check.
fn as_seen_in(program: &Program, key @ (place, _, shape): Key) -> Key {
    match (program, shape) {
        (Program::Guarded(_), _) => key,
        (Program::X86(_), Shape::Function(_)) => (place, false, Shape::Function(0)),
        _ => (place, false, shape),
    }
}

/// How many checks a program has of each key, if it is in a language whose passes drop any.
fn count(program: &Program) -> Option<Map<Key, usize>> {
    let mut counts = Map::default();
    let mut add = |key| *counts.entry(key).or_default() += 1;
    match program {
        Program::Guarded(program) => visit_guarded(&program.main, None, &mut |key, _, _| add(key)),
        Program::Anf(program) => program.main.walk(&mut |block| {
            for statement in block.statements {
                if let anf::Statement::Check(shape, _, place) = *statement {
                    add((place, false, shape));
                }
            }
        }),
        Program::X86(program) => {
            let blocks = program.functions.iter().flat_map(|function| &function.blocks);
            for (instruction, place) in blocks.flat_map(|block| &block.instructions) {
                let x86::Instruction::FailIf(_, fault, _) = instruction else { continue };
                let shape = match fault {
                    Fault::NotInt => Shape::Int,
                    Fault::NotBool => Shape::Bool,
                    Fault::NotPair => Shape::Pair,
                    Fault::NotFunction => Shape::Function(0),
                    _ => continue,
                };
                add((*place, false, shape));
            }
        }
        _ => return None,
    }
    Some(counts)
}

/// Calls `found` for each checked operand, with the function of the basis that it is `within`.
fn visit_guarded(
    expr: &guarded::Expr,
    within: Option<Name>,
    found: &mut impl FnMut(Key, &guarded::Operand, Option<Name>),
) {
    let (operands, others): (&[guarded::Operand], Vec<&guarded::Expr>) = match expr.kind {
        Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => return,
        Kind::Prim(_, operands) => (operands, vec![]),
        Kind::If(test, then, otherwise) => (std::slice::from_ref(test), vec![then, otherwise]),
        Kind::Call(callee, arguments) => (std::slice::from_ref(callee), arguments.iter().collect()),
        Kind::Lambda(_, body) => (&[], vec![body]),
        Kind::Let(bindings, body) => {
            for binding in bindings {
                match binding {
                    Binding::Value(_, value) => visit_guarded(value, within, found),
                    Binding::Group(group) => group.iter().for_each(|it| {
                        let within = within.or(it.place.is_empty().then_some(it.name));
                        visit_guarded(&it.body, within, found);
                    }),
                }
            }
            (&[], vec![body])
        }
    };
    for operand in operands {
        if let Some(shape) = operand.check {
            found((expr.place, within.is_some(), shape), operand, within);
        }
        visit_guarded(&operand.expr, within, found);
    }
    others.into_iter().for_each(|other| visit_guarded(other, within, found));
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
