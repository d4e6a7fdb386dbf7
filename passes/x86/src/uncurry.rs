//! Calls a curried function with both its lists of arguments at once, and makes no closure between.
//!
//! ```text
//!                            r = call apply(b, a, f)
//! t = call *(a, f)     =>
//! r = call *(b, t)           apply(b, a, f):
//!                              code = [f - 3]
//!                              if code == code outer: tail call inner#2(b, a)
//!                              else: t = call *(a, f), and tail call *(b, t)
//! ```
//!
//! That is `f(a)(b)`, since a closure is its own last argument. `outer` is a function such as
//! `lambda(a): lambda(b): ..`, which does nothing but return a new closure of `inner`. The *worker*
//! `inner#2` is a copy of `inner` that is passed what that closure would have held. We see the whole
//! program, so the *applier* can ask whether `f` is any of the few such functions.

use garter_ir::x86::Operand::{self, Code, Var};
use garter_ir::x86::layout::{CLOSURE_TAG, WORD};
use garter_ir::x86::{
    Block, Callee, Comparison, Condition, Exit, Function, Instruction, Op, Program,
};
use garter_ir::{Map, Name, NameSupply, OrderedMap, Place};

/// With more to ask about than this, the two calls are quicker.
const MOST_CURRIED: usize = 8;
/// The most values of a closure that are passed instead.
const MOST_CAPTURES: usize = 6;

/// How many arguments each of the two calls has.
type Arities = (usize, usize);

/// A function that only makes a closure.
struct Curried<'p> {
    outer: &'p Function<Name>,
    inner: &'p Function<Name>,
    /// What the closure holds, in terms of the variables of `outer`.
    captures: Vec<Operand<Name>>,
}

/// Joins each two calls that may be of a curried function. It gives `None` if there are none.
pub fn uncurry(program: &Program<Name>) -> Option<Program<Name>> {
    let curried = find_curried(program);
    if curried.is_empty() {
        return None;
    }
    let (mut names, mut appliers) = (NameSupply::default(), OrderedMap::default());
    program.functions.iter().for_each(|function| names.avoid(function.name));
    let mut joined = program.map_functions(|function| {
        merge_calls(function, &mut |arities| {
            curried.get(&arities)?;
            Some(*appliers.entry(arities).or_insert_with(|| names.named("apply")))
        })
    });
    // They are found again, so that the copies have their calls joined too.
    let (curried, mut added) = (find_curried(&joined), vec![]);
    for (arities, &name) in &appliers {
        let workers = Vec::from_iter(curried[arities].iter().map(|it| worker(it, &mut names)));
        added.push(applier(name, *arities, &curried[arities], &workers));
        added.extend(workers);
    }
    joined.functions.extend(added);
    (!appliers.is_empty()).then_some(joined)
}

/// The curried functions, at each two arities that have few enough of them.
fn find_curried(program: &Program<Name>) -> Map<Arities, Vec<Curried<'_>>> {
    let by_name = Map::from_iter(program.functions.iter().map(|it| (it.name, it)));
    let mut curried: Map<Arities, Vec<Curried>> = Map::default();
    for found in program.functions.iter().filter_map(|it| as_curried(it, &by_name)) {
        curried.entry((arity(found.outer), arity(found.inner))).or_default().push(found);
    }
    curried.retain(|_, all| all.len() <= MOST_CURRIED);
    curried
}

fn as_curried<'p>(
    outer: &'p Function<Name>,
    by_name: &Map<Name, &'p Function<Name>>,
) -> Option<Curried<'p>> {
    let words = returned_closure(outer)?;
    let (&Code(inner), captures) = words.split_first()? else { return None };
    let inner = by_name[&inner];
    let fits = (1..=MOST_CAPTURES).contains(&captures.len())
        && captures.len() == inner.descriptor?.captures as usize
        && only_reads_its_closure(inner);
    fits.then(|| Curried { outer, inner, captures: captures.to_vec() })
}

/// The words of the new closure that a function returns, if it does nothing else.
fn returned_closure(outer: &Function<Name>) -> Option<Vec<Operand<Name>>> {
    let ([block], Some(_)) = (&outer.blocks[..], outer.descriptor) else { return None };
    let (mut words, mut objects) = (vec![], vec![]);
    for (instruction, _) in &block.instructions {
        match *instruction {
            Instruction::Let(name, Op::Object(tag)) => objects.push((Var(name), tag)),
            Instruction::Store(offset, word) if offset == WORD * words.len() as u32 => {
                words.push(word)
            }
            Instruction::Reserve(_) => {}
            _ if captured(outer, instruction).is_some() => {}
            _ => return None,
        }
    }
    let Exit::Return(result) = block.exit.0 else { return None };
    (objects == [(result, CLOSURE_TAG as u32)]).then_some(words)
}

/// A worker has no closure, so it could not pass that on, or call it.
fn only_reads_its_closure(inner: &Function<Name>) -> bool {
    inner.blocks.iter().all(|block| {
        let others = block.instructions.iter().filter(|(it, _)| captured(inner, it).is_none());
        let mut reads = others.flat_map(|(it, _)| it.reads()).chain(block.exit.0.reads());
        reads.all(|name| Some(name) != closure(inner))
    })
}

/// Replaces each two calls in a row, if the first gives nothing but the callee of the second.
fn merge_calls(
    function: &Function<Name>,
    applier: &mut dyn FnMut(Arities) -> Option<Name>,
) -> Function<Name> {
    let (mut function, mut mentions) = (function.clone(), Map::<Name, usize>::default());
    // A variable with two mentions is written once and read once.
    function.map(|name| *mentions.entry(name).or_default() += 1);
    // `first` and `second` are the two calls' arguments, each with its closure last.
    let mut merge = |before: &mut Vec<(_, _)>, callee: &mut Callee, second: &mut Vec<_>| {
        if let Some((Instruction::Call(between, Callee::Indirect, first), _)) = before.last()
            && *callee == Callee::Indirect
            && second.last() == Some(&Var(*between))
            && mentions[between] == 2
            && let Some(applier) = applier((first.len() - 1, second.len() - 1))
        {
            second.splice(second.len() - 1.., first.iter().copied());
            *callee = Callee::Direct(applier);
            before.pop();
        }
    };
    for block in &mut function.blocks {
        for (mut instruction, place) in std::mem::take(&mut block.instructions) {
            if let Instruction::Call(_, callee, arguments) = &mut instruction {
                merge(&mut block.instructions, callee, arguments);
            }
            block.instructions.push((instruction, place));
        }
        if let Exit::TailCall(callee, arguments) = &mut block.exit.0 {
            merge(&mut block.instructions, callee, arguments);
        }
    }
    function
}

/// The copy of `inner` that has a parameter for each captured value.
fn worker(Curried { inner, captures, .. }: &Curried, functions: &mut NameSupply) -> Function<Name> {
    let mut names = inner.name_supply();
    let extras = Vec::from_iter(captures.iter().map(|_| names.named("captured")));
    let (mut copy, mut renamed) = ((*inner).clone(), Map::default());
    for block in &mut copy.blocks {
        block.instructions.retain(|(instruction, _)| {
            let read = captured(inner, instruction);
            renamed.extend(read.map(|(name, index)| (name, extras[index])));
            read.is_none()
        });
    }
    copy.blocks[0].parameters.splice(arity(inner).., extras);
    let copy = copy.map(|name| renamed.get(&name).copied().unwrap_or(name));
    Function { name: functions.fresh(inner.name), descriptor: None, ..copy }
}

/// The function that takes the second call's arguments, the first's, and the callee.
fn applier(
    name: Name,
    arities: Arities,
    curried: &[Curried],
    workers: &[Function<Name>],
) -> Function<Name> {
    let (mut names, place) = (NameSupply::default(), Place::START);
    let parameters = Vec::from_iter((0..arities.0 + arities.1).map(|_| names.named("x")));
    let (second, first) = parameters.split_at(arities.1);
    let [callee, code, between] = ["callee", "code", "t"].map(|stem| names.named(stem));
    let arguments = |own: &[Name], more: Vec<_>| own.iter().copied().map(Var).chain(more).collect();

    // Each curried function has two blocks: one that asks for it, and one that calls its worker.
    let mut blocks = vec![];
    let mut load_code = vec![Instruction::Let(code, Op::Load(Var(callee), -CLOSURE_TAG as i32))];
    for (curried, worker) in curried.iter().zip(workers) {
        let is_this = Condition(Comparison::Equal, Var(code), Code(curried.outer.name));
        let ask = Exit::Branch(is_this, blocks.len() + 1, blocks.len() + 2);
        let (loads, captures) = captures_for(curried, first, callee, &mut names);
        let call = Exit::TailCall(Callee::Direct(worker.name), arguments(second, captures));
        blocks.extend([(std::mem::take(&mut load_code), ask), (loads, call)]);
    }
    let call = Instruction::Call(between, Callee::Indirect, arguments(first, vec![Var(callee)]));
    let again = Exit::TailCall(Callee::Indirect, arguments(second, vec![Var(between)]));
    blocks.push((vec![call], again));

    let blocks = blocks.into_iter().enumerate().map(|(label, (instructions, exit))| Block {
        label,
        parameters: if label == 0 { [&parameters[..], &[callee]].concat() } else { vec![] },
        instructions: instructions.into_iter().map(|it| (it, place)).collect(),
        exit: (exit, place),
    });
    Function { name, place, descriptor: None, blocks: blocks.collect() }
}

/// What `outer` would put in its new closure if it were the `callee`, and were given `arguments`.
/// Some of that may be in its own closure, so the loads for it come first.
fn captures_for(
    Curried { outer, captures, .. }: &Curried,
    arguments: &[Name],
    callee: Name,
    names: &mut NameSupply,
) -> (Vec<Instruction<Name>>, Vec<Operand<Name>>) {
    let entry = &outer.blocks[0];
    let given = arguments.iter().copied().chain([callee]);
    let mut renamed = Map::from_iter(entry.parameters.iter().copied().zip(given));
    let mut rename = |name| *renamed.entry(name).or_insert_with(|| names.fresh(name));
    let reads = entry.instructions.iter().filter_map(|(it, _)| captured(outer, it));
    let load =
        |(name, index)| Instruction::Let(rename(name), Op::Load(Var(callee), offset_of(index)));
    let loads = reads.map(load).collect();
    (loads, captures.iter().map(|word| word.map(&mut rename)).collect())
}

/// If an instruction reads a value from its function's closure: its target, and the value's index.
fn captured(function: &Function<Name>, instruction: &Instruction<Name>) -> Option<(Name, usize)> {
    let &Instruction::Let(target, Op::Load(Var(base), offset)) = instruction else { return None };
    let mut indices =
        0..function.descriptor.filter(|_| Some(base) == closure(function))?.captures as usize;
    Some((target, indices.find(|&index| offset_of(index) == offset)?))
}

/// Where a captured value is, from the closure's tagged address.
fn offset_of(index: usize) -> i32 {
    (WORD as usize * (1 + index)) as i32 - CLOSURE_TAG as i32
}

/// The parameter that is the function's own closure, if it has one.
fn closure(function: &Function<Name>) -> Option<Name> {
    function.blocks[0].parameters.get(arity(function)).copied()
}

fn arity(function: &Function<Name>) -> usize {
    function.descriptor.map_or(0, |it| it.arity as usize)
}
