//! Scalar replacement: a pair or a record that goes to a loop or a join point only to be taken apart
//! is passed as its fields, and so is never built.
//!
//! ```text
//! let s = (0, 1)                  let s = (0, 1)                  now dead
//! loop go(p = s):                 loop go(field = 0, field#2 = 1):
//!   let a = p[0]          =>        let p = (field, field#2)      dead, once `share` has seen it
//!   ...                             let a = p[0]
//!   let t = (b, c)                  ...
//!   jump go(t)                      jump go(b, c)
//! ```
//!
//! This is how a fold keeps two totals. If the parameter is also needed whole, the object is still
//! built, but `sink` can move that to where it is needed. A pair is equal only to itself, so then
//! the one that was passed must be *fresh*: made for that jump, and seen by nothing else.

use garter_ir::anf::{Atom, Block, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Intrinsic, Map, Name, NameSupply, OrderedMap, Place, Prim, Set, Shape};

use crate::support::{Census, Objects, opened, rebuild};

/// More fields than this would not stay in registers.
const MOST_FIELDS: usize = 6;

/// Unboxes each parameter that is always given the same kind of new object.
pub fn unbox<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (names, objects) = (program.name_supply(), Objects::of(&program.main));
    let mut unboxer = Unboxer { arena, names, objects, parameters: Map::default() };
    for (parameter, model) in unboxer.unboxable(&program.main) {
        let count = fields(model).len();
        let new = arena.list((0..count).map(|_| Atom::Var(unboxer.names.named("field"))));
        let rebuilt = match model {
            Op::Call(record, &[symbol, ..]) => {
                Op::Call(record, arena.list([&[symbol], new].concat()))
            }
            _ => Op::Prim(Prim::Pair, new),
        };
        unboxer.objects.note(parameter, rebuilt);
    }
    Program { main: unboxer.block(&program.main) }
}

struct Unboxer<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    /// An unboxed parameter is among these, as made of the new parameters.
    objects: Objects<'a>,
    /// Of each join point and loop, as they were.
    parameters: Map<Name, &'a [Name]>,
}

impl<'a> Unboxer<'a> {
    /// Each parameter to unbox, with the operation that makes one of its arguments.
    fn unboxable(&mut self, main: &Block<'a>) -> Vec<(Name, Op<'a>)> {
        let (mut openings, mut given) =
            (Map::<Atom, usize>::default(), OrderedMap::<_, Vec<_>>::default());
        main.walk(&mut |block| {
            for statement in block.statements {
                match *statement {
                    Statement::Let(_, op, _) if let Some(object) = opened(op) => {
                        *openings.entry(object).or_default() += 1
                    }
                    Statement::Check(Shape::Pair, pair, _) => {
                        *openings.entry(pair).or_default() += 1
                    }
                    Statement::Join(name, parameters, _) => {
                        _ = self.parameters.insert(name, parameters)
                    }
                    _ => {}
                }
            }
            if let Tail::Loop(name, parameters, ..) = block.tail {
                self.parameters.insert(name, parameters);
            }
            if let Tail::Jump(name, arguments) | Tail::Loop(name, _, arguments, _) = block.tail {
                for (&parameter, &argument) in self.parameters[&name].iter().zip(arguments) {
                    given.entry(parameter).or_default().push(argument);
                }
            }
        });
        let (census, mut near) = (Census::of(main), Set::default());
        find_near(main, &mut Set::default(), &mut near);
        let is_fresh = |name| near.contains(&name) && census.uses(name) == 1;
        let model = |(parameter, arguments): (Name, Vec<Atom>)| {
            let (unchanged, new): (Vec<_>, Vec<_>) =
                arguments.into_iter().partition(|&it| it == Atom::Var(parameter));
            let is_only_opened =
                openings.get(&Atom::Var(parameter))? + unchanged.len() == census.uses(parameter);
            let are_fresh =
                unchanged.is_empty() && new.iter().all(|it| it.variable().is_some_and(is_fresh));
            let model = self.objects.maker(*new.first()?)?;
            let are_alike = new
                .iter()
                .all(|&it| self.objects.maker(it).is_some_and(|it| is_same_shape(it, model)));
            (are_alike && (is_only_opened || are_fresh)).then_some((parameter, model))
        };
        given.into_iter().filter_map(model).collect()
    }

    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        rebuild(arena, block, |out| {
            for statement in block.statements {
                match statement.map_blocks(arena, &mut |inner| self.block(inner)) {
                    Statement::Join(name, parameters, body) => {
                        out.push(Statement::Join(name, self.new_parameters(name), body));
                        out.extend(self.reboxing(parameters));
                    }
                    other => out.push(other),
                }
            }
            match block.tail.map_blocks(arena, &mut |inner| self.block(inner)) {
                Tail::Jump(name, arguments) => Tail::Jump(name, self.arguments(name, arguments)),
                Tail::Loop(name, parameters, arguments, body) => {
                    let statements =
                        self.reboxing(parameters).chain(body.statements.iter().copied());
                    let body = arena.node(body.with(arena, statements.collect(), body.tail));
                    Tail::Loop(
                        name,
                        self.new_parameters(name),
                        self.arguments(name, arguments),
                        body,
                    )
                }
                other => other,
            }
        })
    }

    fn new_parameters(&self, target: Name) -> &'a [Name] {
        let old = Vec::from_iter(self.parameters[&target].iter().copied().map(Atom::Var));
        self.arena.list(self.arguments(target, &old).iter().filter_map(|it| it.variable()))
    }

    /// The statements that make the old parameters of the new.
    fn reboxing(&self, old: &[Name]) -> impl Iterator<Item = Statement<'a>> {
        old.iter()
            .filter_map(|&it| Some(Statement::Let(it, *self.objects.made.get(&it)?, Place::START)))
    }

    fn arguments(&self, target: Name, old: &[Atom]) -> &'a [Atom] {
        let new = old.iter().zip(self.parameters[&target]).flat_map(|(argument, parameter)| {
            let is_unboxed = self.objects.made.contains_key(parameter);
            match self.objects.maker(*argument) {
                Some(op) if is_unboxed => fields(op),
                _ => std::slice::from_ref(argument),
            }
        });
        self.arena.list(new.copied())
    }
}

/// Finds the arguments of jumps that are bound with no loop or function in between, so that the
/// jump runs at most once for each value. `bound` has the variables of the innermost one.
fn find_near(block: &Block, bound: &mut Set<Name>, near: &mut Set<Name>) {
    for statement in block.statements {
        match *statement {
            Statement::Let(name, ..) => _ = bound.insert(name),
            Statement::Join(_, _, body) => find_near(body, bound, near),
            Statement::Check(..) | Statement::Functions(_) => {}
        }
    }
    block.functions().for_each(|function| find_near(&function.body, &mut Set::default(), near));
    near.extend(block.tail.atoms().filter_map(Atom::variable).filter(|it| bound.contains(it)));
    match block.tail {
        Tail::If(_, yes, no, _) => [yes, no].into_iter().for_each(|it| find_near(it, bound, near)),
        Tail::Loop(.., body) => find_near(body, &mut Set::default(), near),
        Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => {}
    }
}

/// The fields of a new pair or record. Anything else has none.
fn fields(op: Op<'_>) -> &[Atom] {
    match (op, op.intrinsic()) {
        (Op::Prim(_, fields), _) | (_, Some((Intrinsic::Record, [_, fields @ ..]))) => fields,
        _ => &[],
    }
}

/// Whether two operations make pairs, or small records of one constructor.
fn is_same_shape(one: Op, other: Op) -> bool {
    let constructor = |op: Op| op.intrinsic().map(|(_, operands)| operands[0]);
    let count = fields(one).len();
    constructor(one) == constructor(other)
        && count == fields(other).len()
        && (1..=MOST_FIELDS).contains(&count)
}
