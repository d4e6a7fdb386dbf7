//! Integers and conditions: the edges of `Int`, and the patterns that tempt an optimizer.

use fastrand::Rng;

use crate::generator::Generator;
use crate::tree::Tree;
use crate::types::Type::{self, Bool, Int};

pub(crate) const MAX: i64 = (1 << 62) - 1;
pub(crate) const MIN: i64 = -(1 << 62);

const ORDERINGS: [&str; 6] = ["<", "<=", ">", ">=", "==", "!="];

/// Expressions in `A`, `B` and a constant `K` that look as if they could be simplified.
const NEAR_IDENTITIES: [&str; 26] = [
    "A + B - B",
    "A - B + B",
    "A + B - A",
    "A - A",
    "A + A",
    "A * 0",
    "1 * A + 0",
    "A * 2 / 2",
    "A * K / K",
    "A / K * K",
    "A / K * K + A % K",
    "A - A / K * K",
    "A % K % K",
    "A / K / 2",
    "A + K + 1",
    "A + K - K",
    "K - A - 1",
    "-(-A)",
    "0 - A",
    "A - (-B)",
    "A * -1",
    "A / -1",
    "A * K + B * K",
    "sub1(add1(A))",
    "(A + B) / 2",
    "(if A < B: A else: B) + (if A < 0: -A else: A)",
];

const NEAR_TAUTOLOGIES: [&str; 21] = [
    "A == A",
    "A < A",
    "A + 1 > A",
    "A - B < 0",
    "A - B == 0",
    "!(A < B)",
    "A < B || A >= B",
    "A <= B && B <= A",
    "A < K && A < K + 1",
    "A % 2 == 0",
    "A % 2 == 1",
    "A % K < K",
    "A % K >= 0",
    "A % K < K - 1",
    "A % K != 1 - K",
    "A % K + B % 3 <= K",
    "A % 5 * (B % 3) > -8",
    "A % 7 / 2 != 3",
    "A <= B % 3 && A >= 2",
    "A % 3 >= 0 && A % 3 != 0 && A % 3 < 2",
    "(A < B) == (B > K)",
];

/// Expressions that look as if a pair, a parameter or a check could be done without.
const NEAR_REDUNDANCIES: [&str; 8] = [
    "let p = (A, K), q = if A < B: p else: (B, 1) in q[0] + (if q == p: 1 else: 2)",
    "let p = (A, K), q = if A < B: (B, 1) else: p in q[1] + (if p != q: 1 else: 2)",
    "let p = (A, B) in def go(n, q): if n < 1: q[0] + (if q == p: 1 else: 2) \
     else: go(n - 1, if n == B % 3: (q[1], n) else: p) in go(A % 3, p)",
    "let p = (1, K) in def go(n, q, r): if n < 1: (if q == r: A else: 2) else: go(n - q[0], p, q) in \
     go(B % 2 + 3, (1, 0), (1, 1))",
    "def go(n, f, g): if n < 1: f(A) else: f(n) - go(n - 1, g, f) in \
     go(B % 2 + 3, lambda(x): x % K, lambda(x): x / 2 - 1)",
    "def go(n, f): if n < 1: f(A) else: f(n) - go(n - 1, lambda(x): x % 5 + n) in \
     go(B % 2 + 3, lambda(x): x % K)",
    "def mixed(n) as (Int) => Int: let v = if n % 2 == 0: n else: false in \
     (if n % 4 == 0: v / 2 else: 0) + (if v == false: 1 else: 2) in mixed(A) - mixed(B)",
    "def mixed(n) as (Int) => Int: let v = if n < K: (n, 1) else: 3 in \
     if n < 1: v[0] else: if v == 3: 4 else: v[1] in mixed(A) - mixed(B)",
];

/// An integer at or near a power of two, or anywhere.
pub(crate) fn wide(rng: &mut Rng) -> i64 {
    let power = [62, 62, 62, 61, 32, 31, 30, rng.u32(1..62)][rng.usize(..8)];
    let size = if rng.u32(..6) == 0 { rng.i64(0..MAX) } else { (1 << power) + rng.i64(-3..=2) };
    (if rng.bool() { size } else { -size }).clamp(MIN, MAX)
}

impl Generator {
    pub fn integer(&mut self, size: usize) -> Tree {
        if size == 0 {
            let value = if self.dares() { wide(&mut self.rng) } else { self.rng.i64(-3..12) };
            return Tree::int(value);
        }
        match self.rng.u32(..22) {
            0..6 => {
                let template = self.pick(&["$ + $", "$ + $", "$ - $"]);
                Tree::loose(&Int, template, self.expressions(&[Int, Int], size))
            }
            6 | 7 => {
                let template = if self.dares() { "$ * $" } else { "$ % 1009 * ($ % 65536)" };
                Tree::loose(&Int, template, self.expressions(&[Int, Int], size))
            }
            8 => {
                let (operand, factor) = (self.expression(&Int, size - 1), self.rng.i64(-4..18));
                let template = if self.repeats > 1 { "$ * $ % 1000003" } else { "$ * $" };
                Tree::loose(&Int, template, [operand, Tree::int(factor)])
            }
            9 => {
                let template = self.pick(&["add1(@)", "sub1(@)", "-$"]);
                Tree::loose(&Int, template, [self.expression(&Int, size - 1)])
            }
            10..13 => {
                let template = self.pick(&["$ / $", "$ % $"]);
                let (mut dividend, divisor) = (self.perhaps_wide(size - 1), self.divisor());
                if divisor.abs() < MAX / 4 && self.rng.bool() {
                    // Rounding goes wrong beside a multiple.
                    let parts = [dividend, Tree::int(divisor), Tree::int(self.rng.i64(-1..=1))];
                    dividend = Tree::loose(&Int, "$ % 4 * $ + $", parts);
                }
                self.narrowed(Tree::loose(&Int, template, [dividend, Tree::int(divisor)]))
            }
            13 => {
                let operator = self.pick(&['/', '%']);
                let divisor = if self.dares() { "$" } else { "($ % 8 * 2 + 1)" };
                Tree::loose(
                    &Int,
                    format!("$ {operator} {divisor}"),
                    self.expressions(&[Int, Int], size),
                )
            }
            14 if !self.in_function || self.one_in(4) => Tree::tight(&Int, "input()", []),
            14..17 => self.bounded(),
            17 | 18 => self.pattern(&Int, &NEAR_REDUNDANCIES, size),
            _ => self.pattern(&Int, &NEAR_IDENTITIES, size),
        }
    }

    pub fn condition(&mut self, size: usize) -> Tree {
        if size == 0 {
            return Tree::tight(&Bool, self.rng.bool().to_string(), []);
        }
        let ordering = format!("$ {} $", self.pick(&ORDERINGS));
        match self.rng.u32(..14) {
            0..5 => Tree::loose(&Bool, ordering, self.expressions(&[Int, Int], size)),
            5 => Tree::loose(&Bool, ordering, [self.perhaps_wide(size / 2), self.perhaps_wide(0)]),
            6..9 => {
                let template = self.pick(&["$ && $", "$ || $"]);
                Tree::loose(&Bool, template, self.expressions(&[Bool, Bool], size))
            }
            9 => Tree::loose(&Bool, "!$", [self.expression(&Bool, size - 1)]),
            10 | 11 => self.pattern(&Bool, &NEAR_TAUTOLOGIES, size),
            _ => self.identity(size),
        }
    }

    /// Compares a value with one that may well be the same.
    fn identity(&mut self, size: usize) -> Tree {
        let type_ = self.type_(2);
        let value = self.expression(&type_, size / 2);
        self.scoped(|it| {
            let (name, operator) = (it.bind('v', &type_), it.pick(&["==", "!="]));
            let template = format!("let {name} = @ in {name} {operator} $");
            Tree::loose(&Bool, template, [value, it.expression(&type_, size / 2)])
        })
    }

    fn divisor(&mut self) -> i64 {
        let divisor = match self.rng.u32(..8) {
            0..3 => self.rng.i64(1..20),
            3 | 4 => 1 << self.rng.u32(1..12),
            5 => -self.rng.i64(2..20),
            6 => self.pick(&[641, 1000, 65_521, 1_000_000_007]),
            _ => wide(&mut self.rng),
        };
        if self.dares() { self.rng.i64(-1..=0) } else { divisor.max(MIN) | i64::from(divisor == 0) }
    }

    /// A variable that may be near the edges, or else any `Int`.
    fn perhaps_wide(&mut self, size: usize) -> Tree {
        let names = self.variables.iter().filter(|it| it.is_wide).map(|it| it.name.clone());
        match self.pick_recent(names.collect()) {
            Some(name) if self.rng.bool() => Tree::tight(&Int, name, []),
            _ if size == 0 => Tree::int(wide(&mut self.rng)),
            _ => self.expression(&Int, size),
        }
    }

    /// Makes a number small, so that what is done with it next does not end the program.
    fn narrowed(&mut self, number: Tree) -> Tree {
        if self.dares() { number } else { Tree::loose(&Int, "$ % 10007", [number]) }
    }

    /// Arithmetic, or a loop, under a test that just keeps it in range or, if it dares, just fails to.
    fn bounded(&mut self) -> Tree {
        let k = self.rng.i64(2..6);
        let slack = i64::from(self.one_in(self.caution / 10 + 1));
        let (template, bound) = self.pick(&[
            ("if A <= $: A + K else: A", MAX - k + slack),
            ("if A < $: add1(A) else: A", MAX),
            ("if A > $: A else: A + K", MAX - k + slack),
            ("if $ <= A: A - K else: A", MIN + k - slack),
            ("if A < $: A else: -A", MIN + 1 - slack),
            ("if A >= 0 && A <= $: A * K else: A", MAX / k + slack),
            ("if A > 0 || A < $: A else: A * K", MIN / k - slack),
            ("if A != $: A / -1 else: A", MIN + slack),
            (
                "def up(i): if i > $: i else: up(i + 1) in up(4611686018427387900 - A % 3)",
                MAX - 1 + slack,
            ),
            (
                "def down(i): if i >= $: down(i - 1) else: i in down(A % 3 - 4611686018427387900)",
                MIN + 1 - slack,
            ),
            (
                "def grow(i): if i > $: i else: grow(i * K) in grow(A % 3 + 3)",
                MAX / k * (1 + slack),
            ),
            ("if A >= $: A / 4 + A % 8 else: A % 4", -slack),
        ]);
        let parts = [self.perhaps_wide(1), Tree::int(bound)];
        let name = self.fresh('w');
        let template = template.replace('A', &name).replace('K', &k.to_string());
        self.narrowed(Tree::loose(&Int, format!("let {name} = @ in {template}"), parts))
    }

    fn pattern(&mut self, type_: &Type, patterns: &[&str], size: usize) -> Tree {
        let is_bold = self.one_in(self.caution / 4);
        let first = if is_bold { self.perhaps_wide(1) } else { self.expression(&Int, size / 2) };
        self.scoped(|it| {
            let a = it.bind('a', &Int);
            let second = it.expression(&Int, size / 3);
            let (b, k) = (it.fresh('b'), it.pick(&[1, 2, 3, 4, 5, 7, 8, 9, 10, 16]).to_string());
            let pattern = it.pick(patterns).replace('A', &a).replace('B', &b).replace('K', &k);
            Tree::loose(type_, format!("let {a} = @, {b} = @ in {pattern}"), [first, second])
        })
    }
}
