//! Range analysis: the interval in which each operand lies.
//!
//! It is an abstract interpretation. A branch narrows the operands of its comparison. A parameter
//! has the hull of its arguments, but some arguments are met only after the parameter has been
//! used: those of a loop or a recursion. So the program is walked again until no parameter grows,
//! and one that grows late is *widened*, straight to zero or to the end of `Int`, so that this ends.

use garter_ir::Intrinsic::{Rank, Size, Tag};
use garter_ir::anf::{Atom, Block, Function, Op, Program, Statement, Tail};
use garter_ir::{Map, Name, Prim, Set};

use super::{Census, Interval, Scoped};

/// After so many walks the analysis gives up on parameters, which is always sound.
const MOST_WALKS: usize = 8;

/// For each `let` of a primitive that may be reached, the intervals of its first two operands there.
pub fn operand_bounds(program: &Program) -> Map<Name, [Interval; 2]> {
    let mut analysis = Analysis {
        census: Census::of(&program.main),
        parameters: Map::default(),
        passed: Map::default(),
        entered: Set::default(),
        defined: Map::default(),
        narrowed: Scoped::new(),
        binary_ops: Map::default(),
        operands: Map::default(),
        functions: vec![],
        is_stable: false,
        gave_up: false,
    };
    for walk in 0..=MOST_WALKS {
        analysis.gave_up = walk == MOST_WALKS;
        if analysis.walk(program) {
            break;
        }
    }
    analysis.operands
}

struct Analysis<'a> {
    census: Census,
    /// The parameters of each join point, loop, and function whose calls are all in sight.
    parameters: Map<Name, &'a [Name]>,
    /// The hull of the arguments so far for each parameter.
    passed: Map<Name, Interval>,
    /// The parameters that this walk has already relied on.
    entered: Set<Name>,
    /// What holds of a variable everywhere.
    defined: Map<Name, Interval>,
    /// What holds of it in this branch.
    narrowed: Scoped<Name, Interval>,
    binary_ops: Map<Name, (Prim, Atom, Atom)>,
    operands: Map<Name, [Interval; 2]>,
    /// The functions still to be walked. The last defined goes first, so callers precede callees.
    functions: Vec<&'a Function<'a>>,
    is_stable: bool,
    gave_up: bool,
}

impl<'a> Analysis<'a> {
    /// Says whether its results can be trusted.
    fn walk(&mut self, program: &Program<'a>) -> bool {
        self.is_stable = true;
        self.entered.clear();
        self.block(&program.main);
        while let Some(function) = self.functions.pop() {
            self.enter(function.parameters);
            self.block(&function.body);
        }
        self.is_stable
    }

    fn block(&mut self, block: &Block<'a>) {
        for statement in block.statements {
            match *statement {
                Statement::Let(name, op, _) => self.op(name, op),
                Statement::Check(..) => {}
                Statement::Functions(group) => {
                    let in_sight = group.iter().filter(|it| self.census.is_only_called(it.name));
                    self.parameters.extend(in_sight.map(|it| (it.name, it.parameters)));
                    self.functions.extend(group.iter().rev());
                }
                Statement::Join(name, parameters, body) => {
                    self.parameters.insert(name, parameters);
                    self.block(body);
                    self.enter(parameters);
                }
            }
        }
        match block.tail {
            Tail::Jump(target, arguments) | Tail::Call(Atom::Var(target), arguments, _) => {
                self.pass(target, arguments)
            }
            Tail::Return(_) | Tail::Call(..) => {}
            Tail::If(condition, then, otherwise, _) => {
                self.branch(condition, true, then);
                self.branch(condition, false, otherwise);
            }
            Tail::Loop(name, parameters, arguments, body) => {
                self.parameters.insert(name, parameters);
                self.pass(name, arguments);
                self.enter(parameters);
                self.block(body);
            }
        }
    }

    fn op(&mut self, name: Name, op: Op) {
        match op {
            Op::Atom(atom) => _ = self.defined.insert(name, self.interval(atom)),
            Op::Prim(prim, atoms) | Op::Safe(prim, atoms) => {
                let operands = [0, 1]
                    .map(|index| atoms.get(index).map_or(Interval::INT, |&it| self.interval(it)));
                self.operands.insert(name, operands);
                // If the exact result is no `Int`, the program has stopped.
                let mut exact = Interval::of(prim, &operands[..atoms.len().min(2)]);
                if prim == Prim::Multiply && atoms[0] == atoms[1] {
                    exact.low = exact.low.max(0);
                }
                self.defined.insert(name, exact.meet(Interval::INT));
                if let &[left, right] = atoms {
                    self.binary_ops.insert(name, (prim, left, right));
                }
            }
            Op::Call(..) if let Some((Size | Tag | Rank, _)) = op.intrinsic() => {
                self.defined.insert(name, Interval { low: 0, high: u32::MAX.into() });
            }
            Op::Call(callee, arguments) => {
                callee.variable().into_iter().for_each(|it| self.pass(it, arguments))
            }
        }
    }

    fn branch(&mut self, condition: Atom, holds: bool, block: &Block<'a>) {
        let mark = self.narrowed.mark();
        if let Some(&(prim, a, b)) = condition.variable().and_then(|it| self.binary_ops.get(&it)) {
            match (prim, holds) {
                (Prim::Less, true) | (Prim::GreaterEqual, false) => self.order(a, 1, b),
                (Prim::LessEqual, true) | (Prim::Greater, false) => self.order(a, 0, b),
                (Prim::Greater, true) | (Prim::LessEqual, false) => self.order(b, 1, a),
                (Prim::GreaterEqual, true) | (Prim::Less, false) => self.order(b, 0, a),
                (Prim::Equal, false) | (Prim::NotEqual, true) => self.exclude(a, b),
                _ => {}
            }
        }
        self.block(block);
        self.narrowed.restore(mark);
    }

    /// Learns that `smaller + gap <= larger`.
    fn order(&mut self, smaller: Atom, gap: i128, larger: Atom) {
        let (low, high) = (self.interval(smaller).low + gap, self.interval(larger).high - gap);
        self.narrow(smaller, Interval { high, ..Interval::INT });
        self.narrow(larger, Interval { low, ..Interval::INT });
    }

    /// Learns that `value != other`, which helps if that is a constant at the end of its interval.
    fn exclude(&mut self, value: Atom, other: Atom) {
        if let Atom::Int(constant) = other {
            let Interval { low, high } = self.interval(value);
            let is_end = |end| i128::from(end == i128::from(constant));
            self.narrow(value, Interval { low: low + is_end(low), high: high - is_end(high) });
        }
    }

    fn narrow(&mut self, atom: Atom, to: Interval) {
        if let (Atom::Var(name), true) = (atom, to.low <= to.high) {
            self.narrowed.insert(name, to.meet(self.interval(atom)));
        }
    }

    fn pass(&mut self, target: Name, arguments: &[Atom]) {
        for (&parameter, &argument) in
            self.parameters.get(&target).copied().unwrap_or_default().iter().zip(arguments)
        {
            let (before, argument) =
                (self.passed.get(&parameter).copied(), self.interval(argument));
            let mut after = before.unwrap_or(argument).hull(argument);
            if self.entered.contains(&parameter) && before != Some(after) {
                after = widen(before.unwrap_or(after), after);
                self.is_stable = false;
            }
            self.passed.insert(parameter, after);
        }
    }

    fn enter(&mut self, parameters: &[Name]) {
        for &parameter in parameters {
            let passed = self.passed.get(&parameter).filter(|_| !self.gave_up);
            self.defined.insert(parameter, passed.copied().unwrap_or(Interval::INT));
            self.entered.insert(parameter);
        }
    }

    fn interval(&self, atom: Atom) -> Interval {
        match atom {
            Atom::Int(value) => Interval::only(value),
            Atom::Var(name) => self
                .narrowed
                .get(name)
                .or(self.defined.get(&name).copied())
                .unwrap_or(Interval::INT),
            Atom::Bool(_) | Atom::Datum(_) => Interval::INT,
        }
    }
}

/// Each end that has moved goes on to the next landmark.
fn widen(before: Interval, after: Interval) -> Interval {
    let landmark = if after.low >= 0 { 0 } else { Interval::INT.low };
    Interval {
        low: if after.low < before.low { landmark } else { after.low },
        high: if after.high > before.high { Interval::INT.high } else { after.high },
    }
}
