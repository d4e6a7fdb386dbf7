//! What is known of a record or a cell from seeing it made, and of a constant from its being one.

use garter_ir::anf::{Atom, Op};
use garter_ir::x86::layout::FIRST_RANK;
use garter_ir::{Datum, Intrinsic, Map, Name, Prim};

/// The constructors' ranks, and the objects that have been made.
#[derive(Default)]
pub struct Objects<'a> {
    ranks: Map<Atom, i64>,
    /// The intrinsic that made each, and its operands.
    pub made: Map<Name, (Intrinsic, &'a [Atom])>,
}

impl<'a> Objects<'a> {
    /// Learns from `let name = op`.
    pub fn note(&mut self, name: Name, op: Op<'a>) {
        match op.intrinsic() {
            Some((Intrinsic::Constructors, symbols)) => {
                for &symbol in symbols {
                    let next = (FIRST_RANK + self.ranks.len()) as i64;
                    self.ranks.entry(symbol).or_insert(next);
                }
            }
            Some(call) if call.0.allocates() => _ = self.made.insert(name, call),
            _ => {}
        }
    }

    /// The result of an operation that looks at what is known.
    pub fn answer(&self, op: Op<'a>) -> Option<Atom> {
        use Intrinsic::*;
        let made = |atom: Atom| self.made.get(&atom.variable()?).copied();
        if let Op::Prim(prim @ (Prim::Equal | Prim::NotEqual), &[value, Atom::Datum(_)]) = op {
            return made(value).map(|_| Atom::Bool(prim == Prim::NotEqual));
        }
        let (question, &[value, ref rest @ ..]) = op.intrinsic()? else { return None };
        match (question, made(value), rest) {
            (Field, Some((Record, [_, fields @ ..])), &[Atom::Int(index)]) => {
                fields.get(usize::try_from(index).ok()?).copied()
            }
            (Size, Some((Record, [_, fields @ ..])), _) => Some(Atom::Int(fields.len() as i64)),
            (Tag, Some((Record, &[symbol, ..])), _) => self.rank(symbol),
            (Rank, ..) => self.rank(value),
            (Head, Some((Cons, &[head, _])), _) => Some(head),
            (Tail, Some((Cons, &[_, tail])), _) => Some(tail),
            (IsInt | IsImmediate | IsCell | IsRecord, maker, _) => {
                let passes = match value {
                    Atom::Int(_) => IsInt,
                    Atom::Bool(_) | Atom::Datum(_) => IsImmediate,
                    Atom::Var(_) if maker?.0 == Cons => IsCell,
                    Atom::Var(_) => IsRecord,
                };
                Some(Atom::Bool(question == passes))
            }
            _ => None,
        }
    }

    fn rank(&self, constructor: Atom) -> Option<Atom> {
        let Atom::Datum(Datum::Symbol(_)) = constructor else { return None };
        self.ranks.get(&constructor).copied().map(Atom::Int)
    }
}
