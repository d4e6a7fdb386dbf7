//! What is known of an object from seeing it made, and of a constant from its being one.

use garter_ir::anf::{Atom, Block, Op, Statement};
use garter_ir::x86::layout::FIRST_RANK;
use garter_ir::{Datum, Intrinsic, Map, Name, Prim};

/// The constructors' ranks, and the objects that have been made.
#[derive(Default)]
pub struct Objects<'a> {
    ranks: Map<Atom, i64>,
    /// The operation that made each pair, record, cell and literal string.
    pub made: Map<Name, Op<'a>>,
}

impl<'a> Objects<'a> {
    /// All the objects of a program.
    pub fn of(main: &Block<'a>) -> Self {
        let mut objects = Objects::default();
        main.walk(&mut |block| {
            for statement in block.statements {
                if let Statement::Let(name, op, _) = *statement {
                    objects.note(name, op);
                }
            }
        });
        objects
    }

    /// Learns from `let name = op`.
    pub fn note(&mut self, name: Name, op: Op<'a>) {
        match op.intrinsic() {
            Some((Intrinsic::Constructors, symbols)) => {
                for &symbol in symbols {
                    let next = (FIRST_RANK + self.ranks.len()) as i64;
                    self.ranks.entry(symbol).or_insert(next);
                }
            }
            Some((Intrinsic::Text, _)) => _ = self.made.insert(name, op),
            _ => self.made.extend(op.allocates().then_some((name, op))),
        }
    }

    /// The operation that made a value, if it was seen.
    pub fn maker(&self, value: Atom) -> Option<Op<'a>> {
        self.made.get(&value.variable()?).copied()
    }

    /// Whether a value is a constant, or was seen made.
    pub fn is_known(&self, value: Atom) -> bool {
        value.variable().is_none() || self.maker(value).is_some()
    }

    /// The result of an operation that looks at what is known.
    pub fn answer(&self, op: Op<'a>) -> Option<Atom> {
        use Intrinsic::*;
        if let Op::Prim(prim, &[value, ref rest @ ..]) = op {
            return match (prim, self.maker(value)?, rest) {
                (Prim::Equal | Prim::NotEqual, _, [other]) if other.variable().is_none() => {
                    Some(Atom::Bool(prim == Prim::NotEqual))
                }
                (Prim::First, Op::Prim(Prim::Pair, &[first, _]), _) => Some(first),
                (Prim::Second, Op::Prim(Prim::Pair, &[_, second]), _) => Some(second),
                _ => None,
            };
        }
        let (question, &[value, ref rest @ ..]) = op.intrinsic()? else { return None };
        match (question, self.maker(value).and_then(Op::intrinsic), rest) {
            (Field, Some((Record, [_, fields @ ..])), &[Atom::Int(index)]) => {
                fields.get(usize::try_from(index).ok()?).copied()
            }
            (Size, Some((Record, [_, fields @ ..])), _) => Some(Atom::Int(fields.len() as i64)),
            (Tag, Some((Record, &[symbol, ..])), _) => self.rank(symbol),
            (Tag, Some((Text, _)), _) => self.rank(Atom::Datum(Datum::Symbol(Intrinsic::string()))),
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

/// The object that an operation reads a field of, if that is what it does.
pub fn opened(op: Op) -> Option<Atom> {
    match (op, op.intrinsic()) {
        (Op::Prim(Prim::First | Prim::Second, &[object]), _)
        | (_, Some((Intrinsic::Head | Intrinsic::Tail, &[object])))
        | (_, Some((Intrinsic::Field, &[object, Atom::Int(_)]))) => Some(object),
        _ => None,
    }
}

/// The value of an operation on constants, if it is certain to have one and to do nothing else.
pub fn fold(op: Op) -> Option<Atom> {
    match op {
        Op::Atom(atom) => Some(atom),
        Op::Prim(prim @ (Prim::Equal | Prim::NotEqual), &[Atom::Datum(a), Atom::Datum(b)]) => {
            Some(Atom::Bool((a == b) == (prim == Prim::Equal)))
        }
        Op::Prim(prim, operands) | Op::Safe(prim, operands) => prim.evaluate(operands)?.ok(),
        Op::Call(..) => None,
    }
}
