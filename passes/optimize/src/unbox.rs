//! Scalar replacement: a pair that goes to a join point only to be taken apart is passed as its
//! two fields, and so is never built.
//!
//! ```text
//! join j(p):                      join j(first, second):
//!   ...                             ...
//!   let t = (q, r)        =>        let t = (q, r)          now dead
//!   jump j(t)                       jump j(q, r)
//! let x = p[0]                    let p = (first, second)   dead, once `share` has seen it
//!                                 let x = p[0]
//! ```
//!
//! This is how an inlined function returns two results, and how a loop keeps its state in a pair.
//! The pair's identity must not matter, so the parameter may be used for its fields alone.

use garter_ir::anf::{Atom, Block, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Place, Prim, Shape};

use crate::support::{Census, rebuild};

/// Unboxes each parameter that is always given a pair whose fields are known.
pub fn unbox<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut unboxer = Unboxer {
        arena,
        names: program.name_supply(),
        pairs: Map::default(),
        unboxed: Map::default(),
    };
    unboxer.find_unboxable(&program.main, &Census::of(&program.main));
    Program { main: unboxer.block(&program.main) }
}

struct Unboxer<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    /// The fields of each variable that is bound to a new pair.
    pairs: Map<Atom, &'a [Atom]>,
    /// For each join point and loop, which parameters are unboxed.
    unboxed: Map<Name, Vec<bool>>,
}

impl<'a> Unboxer<'a> {
    fn find_unboxable(&mut self, main: &Block<'a>, census: &Census) {
        let (mut looks_inside, mut targets, mut jumps) =
            (Map::<Atom, usize>::default(), vec![], vec![]);
        main.walk(&mut |block| {
            for statement in block.statements {
                match *statement {
                    Statement::Let(name, Op::Prim(Prim::Pair, fields), _) => {
                        self.pairs.insert(Atom::Var(name), fields);
                    }
                    Statement::Let(_, Op::Prim(Prim::First | Prim::Second, &[pair]), _)
                    | Statement::Check(Shape::Pair, pair, _) => {
                        *looks_inside.entry(pair).or_default() += 1
                    }
                    Statement::Join(name, parameters, _) => targets.push((name, parameters)),
                    _ => {}
                }
            }
            if let Tail::Loop(name, parameters, ..) = block.tail {
                targets.push((name, parameters));
            }
            if let Tail::Jump(name, arguments) | Tail::Loop(name, _, arguments, _) = block.tail {
                jumps.push((name, arguments));
            }
        });
        let only_opened =
            |&name: &Name| looks_inside.get(&Atom::Var(name)) == Some(&census.uses(name));
        self.unboxed = targets
            .iter()
            .map(|&(name, it)| (name, it.iter().map(only_opened).collect()))
            .collect();
        for (name, arguments) in jumps {
            for (unboxed, argument) in
                self.unboxed.entry(name).or_default().iter_mut().zip(arguments)
            {
                *unboxed &= self.pairs.contains_key(argument);
            }
        }
    }

    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        rebuild(arena, block, |out| {
            for statement in block.statements {
                match statement.map_blocks(arena, &mut |inner| self.block(inner)) {
                    Statement::Join(name, parameters, body) => {
                        let (parameters, reboxing) = self.parameters(name, parameters);
                        out.push(Statement::Join(name, parameters, body));
                        out.extend(reboxing);
                    }
                    other => out.push(other),
                }
            }
            match block.tail.map_blocks(arena, &mut |inner| self.block(inner)) {
                Tail::Jump(name, arguments) => Tail::Jump(name, self.arguments(name, arguments)),
                Tail::Loop(name, parameters, arguments, body) => {
                    let (parameters, mut statements) = self.parameters(name, parameters);
                    statements.extend(body.statements);
                    let body = arena.node(Block { statements: arena.list(statements), ..*body });
                    Tail::Loop(name, parameters, self.arguments(name, arguments), body)
                }
                other => other,
            }
        })
    }

    /// The new parameters, and the statements that make the old ones of them.
    fn parameters(&mut self, target: Name, old: &[Name]) -> (&'a [Name], Vec<Statement<'a>>) {
        let (mut new, mut reboxing) = (vec![], vec![]);
        for (&parameter, &unboxed) in old.iter().zip(&self.unboxed[&target]) {
            if unboxed {
                let fields = [self.names.named("first"), self.names.named("second")];
                let pair = Op::Prim(Prim::Pair, self.arena.list(fields.map(Atom::Var)));
                reboxing.push(Statement::Let(parameter, pair, Place::START));
                new.extend(fields);
            } else {
                new.push(parameter);
            }
        }
        (self.arena.list(new), reboxing)
    }

    fn arguments(&self, target: Name, old: &[Atom]) -> &'a [Atom] {
        let each = old.iter().zip(&self.unboxed[&target]);
        let new = each.flat_map(
            |(it, &unboxed)| if unboxed { self.pairs[it] } else { std::slice::from_ref(it) },
        );
        self.arena.list(new.copied())
    }
}
