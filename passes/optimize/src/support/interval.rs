//! Interval arithmetic over the mathematical integers.

use garter_ir::{MAX_INT, MIN_INT, Prim};

/// The integers from `low` to `high`. If it is an operand's, it says nothing of a value that is no `Int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    pub const INT: Interval = Interval { low: MIN_INT as i128, high: MAX_INT as i128 };
    /// Stands for "no bound is known".
    pub const UNBOUNDED: Interval = Interval { low: -i128::MAX, high: i128::MAX };

    pub fn only(value: i64) -> Self {
        Interval { low: value.into(), high: value.into() }
    }

    /// Its one member, if that is an `Int`.
    pub fn constant(self) -> Option<i64> {
        (self.low == self.high && self.fits()).then_some(self.low as i64)
    }

    pub fn contains(self, value: i128) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// Whether every member is an `Int`.
    pub fn fits(self) -> bool {
        Interval::INT.contains(self.low) && Interval::INT.contains(self.high)
    }

    /// The least interval that has the members of both.
    pub fn hull(self, other: Self) -> Self {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The members that both have. If there is none the code is dead, and any answer will do.
    pub fn meet(self, other: Self) -> Self {
        let common = Interval { low: self.low.max(other.low), high: self.high.min(other.high) };
        if common.low <= common.high { common } else { other }
    }

    /// Where the exact result of a primitive lies, before any test for overflow.
    pub fn of(prim: Prim, operands: &[Interval]) -> Self {
        let one = Interval::only(1);
        match (prim, operands) {
            _ if !operands.iter().all(|operand| operand.fits()) => Interval::UNBOUNDED,
            (Prim::Add1, &[a]) => corners(a, one, |a, b| a + b),
            (Prim::Sub1, &[a]) => corners(a, one, |a, b| a - b),
            (Prim::Negate, &[a]) => corners(a, one, |a, _| -a),
            (Prim::Add, &[a, b]) => corners(a, b, |a, b| a + b),
            (Prim::Subtract, &[a, b]) => corners(a, b, |a, b| a - b),
            (Prim::Multiply, &[a, b]) => corners(a, b, |a, b| a * b),
            (Prim::Divide, &[a, b]) if !b.contains(0) => corners(a, b, |a, b| a / b),
            (Prim::Divide, &[a, b]) if b.low == 0 => a.hull(Interval::only(0)),
            (Prim::Divide, &[a, _]) => a.hull(Interval::of(Prim::Negate, &[a])),
            (Prim::Remainder, &[a, b]) => {
                let largest = (b.low.abs().max(b.high.abs()) - 1).max(0);
                Interval { low: a.low.clamp(-largest, 0), high: a.high.clamp(0, largest) }
            }
            (Prim::ShiftRight(bits), &[a]) => corners(a, one, |a, _| a >> bits.min(62)),
            (Prim::BitAnd, &[_, mask]) if mask.low >= 0 => Interval { low: 0, ..mask },
            _ => Interval::INT,
        }
    }
}

/// An operation that is monotonic in each operand has its extremes at the corners.
fn corners(a: Interval, b: Interval, operation: impl Fn(i128, i128) -> i128) -> Interval {
    let results = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
    let results = results.map(|(a, b)| operation(a, b)).map(|it| Interval { low: it, high: it });
    results.into_iter().fold(results[0], Interval::hull)
}

#[cfg(test)]
mod tests {
    use garter_ir::anf::Atom;

    use super::*;

    #[test]
    fn every_result_lies_in_its_interval() {
        use Prim::*;
        let points = [MIN_INT, -7, -2, -1, 0, 1, 2, 9, MAX_INT];
        let spans = || {
            points.iter().flat_map(|&low| {
                points.iter().filter(move |&&it| it >= low).map(move |&high| (low, high))
            })
        };
        let interval = |(low, high)| Interval::only(low).hull(Interval::only(high));
        let within = |(low, high): (i64, i64)| {
            points.into_iter().filter(move |it| (low..=high).contains(it))
        };
        for prim in
            [Add1, Sub1, Negate, Add, Subtract, Multiply, Divide, Remainder, ShiftRight(1), BitAnd]
        {
            let count = prim.operands().len();
            for (a, b) in spans().flat_map(|a| spans().map(move |b| (a, b))) {
                let result = Interval::of(prim, &[interval(a), interval(b)][..count]);
                for (x, y) in within(a).flat_map(|x| within(b).map(move |y| (x, y))) {
                    match prim.evaluate(&[Atom::Int(x), Atom::Int(y)][..count]) {
                        Some(Ok(Atom::Int(exact))) => {
                            assert!(result.contains(exact.into()), "{prim:?} {x} {y}")
                        }
                        _ => assert!(!result.fits() || y == 0, "{prim:?} {x} {y} fails"),
                    }
                }
            }
        }
    }
}
