//! Parts what follows a join point into the *questions* that it asks of the parameter, and the
//! *arms* that they lead to.
//!
//! ```text
//! let c = r == "None"            let c = r == "None"
//! if c: A                 =>     if c: jump arm()                arm():     A
//! else:                          else:
//!   let x = %field(r, 0)           let x = %field(r, 0)
//!   B                              jump arm#2(x)                 arm#2(x):  B
//! ```

use garter_ir::anf::{Atom, Block, Op, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Set};

use crate::support::{Census, opened, size_within};

/// Each jump is taken through the questions, so no path through them is longer than this.
const LONGEST: usize = 32;
/// The largest join point that can be one of them.
const LARGEST_JOIN: usize = 40;

/// Code that the questions jump to.
pub struct Arm<'a> {
    pub name: Name,
    /// The variables of the questions that it may use.
    pub needs: Vec<Name>,
    pub block: Block<'a>,
}

/// The questions that `block` starts with, and their arms, unless it starts with none.
pub fn split<'a>(
    arena: &'a Arenas<'a>,
    names: &mut NameSupply,
    census: &mut Census,
    parameter: Name,
    block: Block<'a>,
) -> Option<(Block<'a>, Vec<Arm<'a>>)> {
    let (decided, in_scope) = (Set::from_iter([parameter]), vec![parameter]);
    let mut splitter = Splitter { arena, names, decided, in_scope, arms: vec![] };
    let questions = splitter.block(block, 0);
    let mut arms = splitter.arms;
    if questions.statements.is_empty() && !matches!(questions.tail, Tail::If(..)) {
        return None;
    }
    // An arm is given only what has uses outside the questions.
    let inside = Census::of(&questions);
    for arm in &mut arms {
        arm.needs.retain(|&name| census.uses(name) > inside.uses(name));
    }
    // The jump to the arm is a new use, which a later split must count.
    arms.iter().flat_map(|arm| &arm.needs).for_each(|&name| census.add_use(name));
    let needs: Map<_, _> = arms.iter().map(|arm| (arm.name, &arm.needs)).collect();
    let questions = questions.rewrite(arena, &mut |block| match block.tail {
        Tail::Jump(target, _) if let Some(needs) = needs.get(&target) => {
            let arguments = arena.list(needs.iter().copied().map(Atom::Var));
            Block { tail: Tail::Jump(target, arguments), ..block }
        }
        _ => block,
    });
    Some((questions, arms))
}

struct Splitter<'a, 's> {
    arena: &'a Arenas<'a>,
    names: &'s mut NameSupply,
    /// The variables that are sure to be known if the parameter is.
    decided: Set<Name>,
    /// The parameter, and what the questions so far have bound.
    in_scope: Vec<Name>,
    arms: Vec<Arm<'a>>,
}

impl<'a> Splitter<'a, '_> {
    fn block(&mut self, block: Block<'a>, length: usize) -> Block<'a> {
        let outside = self.in_scope.len();
        let first = block.statements.iter().take(LONGEST.saturating_sub(length));
        let (asked, rest) =
            block.statements.split_at(first.take_while(|it| self.admit(it)).count());
        let length = length + asked.len() + 1;
        let tail = match block.tail {
            Tail::Jump(_, &[Atom::Var(passed)])
                if rest.is_empty() && self.in_scope.contains(&passed) =>
            {
                block.tail
            }
            Tail::If(test, ..) if rest.is_empty() && length < LONGEST && self.is_decided(test) => {
                block.tail.map_blocks(self.arena, &mut |inner| self.block(*inner, length))
            }
            _ => {
                let (name, needs) = (self.names.named("arm"), self.in_scope.clone());
                self.arms.push(Arm { name, needs, block: Block { statements: rest, ..block } });
                Tail::Jump(name, &[])
            }
        };
        self.in_scope.truncate(outside);
        Block { statements: asked, tail }
    }

    /// Takes a statement among the questions, if it is one.
    fn admit(&mut self, statement: &Statement<'a>) -> bool {
        let is_ours = |atom: Atom| atom.variable().is_some_and(|it| self.in_scope.contains(&it));
        let (is_question, bound) = match statement {
            Statement::Let(name, op, _) => (
                opened(*op).is_some_and(is_ours) || self.admit_let(*name, *op),
                std::slice::from_ref(name),
            ),
            Statement::Check(_, value, _) => (is_ours(*value), &[][..]),
            Statement::Functions(_) => return false,
            Statement::Join(name, parameters, body) => {
                (self.admit_join(*name, parameters, body), *parameters)
            }
        };
        self.in_scope.extend(bound.iter().filter(|_| is_question));
        is_question
    }

    /// Admits a join point if its block does nothing but choose, by the parameter, fields to read.
    fn admit_join(&mut self, name: Name, parameters: &[Name], body: &Block<'a>) -> bool {
        let mut fits =
            matches!(body.tail, Tail::If(..)) && size_within(body, LARGEST_JOIN).is_some();
        if !fits {
            return false;
        }
        let mut are_known = true;
        body.walk(&mut |block| {
            fits &= block.statements.iter().all(|statement| match *statement {
                Statement::Let(name, op, _) => opened(op).is_some() || self.admit_let(name, op),
                _ => false,
            });
            match block.tail {
                Tail::If(test, ..) => fits &= self.is_decided(test),
                Tail::Jump(target, arguments) if target == name => {
                    are_known &= arguments.iter().all(|&it| self.is_decided(it))
                }
                _ => fits = false,
            }
        });
        self.decided.extend(parameters.iter().filter(|_| fits && are_known));
        fits
    }

    /// Admits `let name = op` if it depends on the parameter, and on nothing else.
    fn admit_let(&mut self, name: Name, op: Op) -> bool {
        let is_arithmetic = matches!(op, Op::Prim(prim, _) if prim.can_fail());
        let is_computed = (op.is_pure() || is_arithmetic)
            && !op.allocates()
            && op.atoms().all(|it| self.is_decided(it))
            && op.atoms().any(|it| it.variable().is_some());
        self.decided.extend(is_computed.then_some(name));
        is_computed
    }

    fn is_decided(&self, atom: Atom) -> bool {
        atom.variable().is_none_or(|name| self.decided.contains(&name))
    }
}
