//! Random matches, of which many miss a value or have an unreachable case.
//!
//! What each should do is found by trying every value, down to the depth at which patterns stop
//! looking. So this knows neither of the algorithms that it judges.

use std::fmt;

use fastrand::Rng;

use crate::data::applied;
use Type::*;

const DECLARATIONS: &str = "\
type Suit = Clubs | Diamonds | Hearts | Spades | Joker in
type Shape = Dot | Line(Int) | Box(Bool, Int) | Ring(Suit) | Blank in
type Tree = Leaf | Node(Tree, Bool, Tree) in
";
/// No pattern names these, so they stand for all the other numbers and strings.
const OTHERS: [&str; 2] = ["1", "\"abc\""];
const MOST_VALUES: usize = 120;

/// A function that is one match.
#[derive(Clone, Debug)]
pub struct Match {
    values: Vec<Pattern>,
    cases: Vec<Case>,
}

#[derive(Clone, Debug)]
struct Case {
    pattern: Pattern,
    has_guard: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Int,
    Bool,
    Text,
    Suit,
    Shape,
    Tree,
    Maybe(Box<Type>),
    List(Box<Type>),
    Pair(Box<Type>, Box<Type>),
}

/// A value is a pattern of constructors alone.
#[derive(Clone, Debug)]
enum Pattern {
    Any,
    Made(&'static str, Vec<Pattern>),
    Or(Box<Pattern>, Box<Pattern>),
    As(Box<Pattern>, char),
}

impl Match {
    /// The match for a seed.
    pub fn new(seed: u64) -> Match {
        let rng = &mut Rng::with_seed(seed);
        let (type_, depth) = loop {
            let (type_, depth) = (Type::random(rng, 2), rng.u32(1..5));
            if (3..=MOST_VALUES).contains(&type_.count(depth)) {
                break (type_, depth);
            }
        };
        let cases = (0..rng.usize(1..9)).map(|_| {
            let mut pattern = Pattern::random(rng, &type_, depth, true);
            for name in ['x', 'y'] {
                let wanted = if rng.bool() { Int } else { Type::random(rng, 1) };
                pattern = pattern.naming(name, &type_, &wanted, rng).unwrap_or(pattern);
            }
            Case { pattern, has_guard: rng.u32(..5) == 0 }
        });
        Match { cases: cases.collect(), values: type_.values(depth) }
    }

    /// The same match, without its unreachable cases, and with `case _` if it needs that.
    pub fn mended(&self) -> Match {
        let mut mended = self.clone();
        self.unreachable().into_iter().rev().for_each(|case| _ = mended.cases.remove(case));
        if self.missed().contains(&true) {
            mended.cases.push(Case { pattern: Pattern::Any, has_guard: false });
        }
        mended
    }

    /// For each value, whether no unguarded case takes it.
    pub fn missed(&self) -> Vec<bool> {
        self.values.iter().map(|value| !is_taken(value, &self.cases)).collect()
    }

    /// The cases that no value reaches, counting from 0.
    pub fn unreachable(&self) -> Vec<usize> {
        let reaches = |value, index: usize| {
            self.cases[index].pattern.fit(value).is_some() && !is_taken(value, &self.cases[..index])
        };
        (0..self.cases.len()).filter(|&at| !self.values.iter().any(|it| reaches(it, at))).collect()
    }

    /// The line of the text on which a case is.
    pub fn line_of(case: usize) -> u32 {
        (DECLARATIONS.lines().count() + 2 + case) as u32
    }

    /// A program that gives each value to the match. It prints each guard that is tried, and then
    /// the case that is taken, with what its names stand for.
    pub fn text(&self) -> String {
        self.around(&self.cases(|shown| format!("show({shown})")))
    }

    /// A shorter program, which needs nothing of the library, and tries at most so many values.
    /// Its input decides the guards.
    pub fn plain_text(&self, most_values: usize) -> String {
        let cases = self.cases(|shown| format!("let _ = print({shown}) in n + 1"));
        let tried = self.values.iter().step_by(self.values.len().div_ceil(most_values));
        let calls = Vec::from_iter(tried.map(|value| format!("try({value}, k)"))).join(",\n  ");
        format!(
            "{DECLARATIONS}def try(value, n): match value:\n{cases}end in\nlet k = input() in [\n  {calls}]\n"
        )
    }

    /// The lines of the cases. `body` is given the case's number, paired with its names.
    fn cases(&self, body: fn(&str) -> String) -> String {
        let cases = self.cases.iter().enumerate().map(|(index, Case { pattern, has_guard })| {
            let guard =
                if *has_guard { format!(" if (print({index}) + n) % 2 < 1") } else { "".into() };
            let written = pattern.to_string();
            let names =
                ["x", "y"].into_iter().filter(|name| written.contains(&format!("as {name}")));
            let shown = names.fold(index.to_string(), |before, name| format!("({before}, {name})"));
            format!("  case {}{guard}: {}\n", written.replace("_ as ", ""), body(&shown))
        });
        cases.collect()
    }

    /// What that program prints, if no value is missed.
    pub fn output(&self) -> String {
        let mut output = String::new();
        for (n, value) in self.values.iter().enumerate() {
            for (index, case) in self.cases.iter().enumerate() {
                let Some(mut bound) = case.pattern.fit(value) else { continue };
                if case.has_guard {
                    output += &format!("{index}\n");
                }
                if !case.has_guard || (index + n) % 2 == 0 {
                    bound.sort_by_key(|(name, _)| *name);
                    let pair =
                        |before, (_, value): &(char, &Pattern)| format!("({before}, {value})");
                    output += &(bound.iter().fold(index.to_string(), pair) + "\n");
                    break;
                }
            }
        }
        output + &format!("{}\n", self.values.len())
    }

    /// A program that prints for each value whether this pattern fits it, and then their number.
    /// A constant that no case can name is taken for the one that stands for all such.
    pub fn trying(&self, pattern: &str) -> String {
        let is_part = |c: char| !"()[], ".contains(c);
        let pieces = Vec::from_iter(pattern.chars());
        let pieces = pieces.chunk_by(|a, b| is_part(*a) && is_part(*b)).map(String::from_iter);
        let pattern = String::from_iter(pieces.map(|piece| {
            let is_named = |type_: Type| type_.variants().iter().any(|(name, _)| *name == piece);
            match piece.chars().next() {
                Some('0'..='9' | '-') if !is_named(Int) => OTHERS[0].into(),
                Some('"') if !is_named(Text) => OTHERS[1].into(),
                _ => piece,
            }
        }));
        self.around(&format!("  case {pattern} if true: true\n  case _: false\n"))
    }

    fn around(&self, cases: &str) -> String {
        let values = Vec::from_iter(self.values.iter().map(Pattern::to_string)).join(",\n  ");
        format!(
            "{DECLARATIONS}def try(value, n): match value:\n{cases}end in\n\
             foldl(lambda(n, value): let _ = print(try(value, n)) in n + 1, 0, [\n  {values}])\n"
        )
    }
}

fn is_taken(value: &Pattern, cases: &[Case]) -> bool {
    cases.iter().any(|case| !case.has_guard && case.pattern.fit(value).is_some())
}

impl Type {
    fn random(rng: &mut Rng, depth: u32) -> Type {
        let choice = rng.usize(..if depth == 0 { 7 } else { 14 });
        let mut part = || Box::new(Type::random(rng, depth - 1));
        match choice {
            0..7 => [Int, Bool, Bool, Text, Suit, Shape, Tree][choice].clone(),
            7 => Maybe(part()),
            8 | 9 => List(part()),
            _ => Pair(part(), part()),
        }
    }

    /// Its constructors and their fields. The first is not recursive.
    fn variants(&self) -> Vec<(&'static str, Vec<Type>)> {
        let constants = |names: &[&'static str]| names.iter().map(|&name| (name, vec![])).collect();
        match self {
            Int => constants(&["0", OTHERS[0], "2", "3", "-7", "100"]),
            Bool => constants(&["false", "true"]),
            Text => constants(&["\"\"", "\"a\"", "\"ab\"", "\"b\"", OTHERS[1]]),
            Suit => constants(&["Clubs", "Diamonds", "Hearts", "Spades", "Joker"]),
            Shape => vec![
                ("Dot", vec![]),
                ("Line", vec![Int]),
                ("Box", vec![Bool, Int]),
                ("Ring", vec![Suit]),
                ("Blank", vec![]),
            ],
            Tree => vec![("Leaf", vec![]), ("Node", vec![Tree, Bool, Tree])],
            Maybe(part) => vec![("None", vec![]), ("Some", vec![*part.clone()])],
            List(part) => vec![("[]", vec![]), ("...", vec![*part.clone(), self.clone()])],
            Pair(first, second) => vec![("", vec![*first.clone(), *second.clone()])],
        }
    }

    /// Below the depth that patterns look at, one constructor is as good as another.
    fn variants_at(&self, depth: u32) -> impl Iterator<Item = (&'static str, Vec<Type>)> {
        self.variants().into_iter().take(if depth == 0 { 1 } else { usize::MAX })
    }

    fn count(&self, depth: u32) -> usize {
        let below = |field: &Type| field.count(depth.saturating_sub(1)).min(MOST_VALUES + 1);
        self.variants_at(depth).map(|(_, fields)| fields.iter().map(below).product::<usize>()).sum()
    }

    fn values(&self, depth: u32) -> Vec<Pattern> {
        let made = self.variants_at(depth).flat_map(|(name, fields)| {
            let rows = fields.iter().fold(vec![vec![]], |rows: Vec<Vec<Pattern>>, field| {
                let values = field.values(depth.saturating_sub(1));
                let longer =
                    |row| values.iter().map(move |it| [row, std::slice::from_ref(it)].concat());
                rows.iter().flat_map(|row| longer(&row[..])).collect()
            });
            rows.into_iter().map(move |row| Pattern::Made(name, row))
        });
        made.collect()
    }
}

impl Pattern {
    fn random(rng: &mut Rng, type_: &Type, depth: u32, is_whole: bool) -> Pattern {
        if depth == 0 || rng.u32(..if is_whole { 25 } else { 3 }) == 0 {
            return Pattern::Any;
        }
        if rng.u32(..6) == 0 {
            let [left, right] = [(); 2].map(|()| Pattern::random(rng, type_, depth, true).into());
            return Pattern::Or(left, right);
        }
        let mut variants = type_.variants();
        variants.retain(|(name, _)| !OTHERS.contains(name));
        let (name, fields) = &variants[rng.usize(..variants.len())];
        let fields = fields.iter().map(|field| Pattern::random(rng, field, depth - 1, false));
        Pattern::Made(name, fields.collect())
    }

    /// This pattern with a name for some part of the `wanted` type, if it has one on every side.
    fn naming(&self, name: char, own: &Type, wanted: &Type, rng: &mut Rng) -> Option<Pattern> {
        let here = (own == wanted).then(|| Pattern::As(self.clone().into(), name));
        let mut within = |part: &Pattern, own: &Type| part.naming(name, own, wanted, rng);
        let deeper = match self {
            Pattern::Any | Pattern::As(..) => None,
            Pattern::Or(left, right) => (within(left, own).zip(within(right, own)))
                .map(|(left, right)| Pattern::Or(left.into(), right.into())),
            Pattern::Made(head, fields) => {
                let (_, types) = own.variants().into_iter().find(|(name, _)| name == head)?;
                let named = (0..fields.len()).filter_map(|at| {
                    let mut fields = fields.clone();
                    fields[at] = within(&fields[at], &types[at])?;
                    Some(Pattern::Made(head, fields))
                });
                let named = Vec::from_iter(named);
                rng.choice(named)
            }
        };
        deeper.or(here)
    }

    /// What its names stand for, if it fits.
    fn fit<'v>(&self, value: &'v Pattern) -> Option<Vec<(char, &'v Pattern)>> {
        match (self, value) {
            (Pattern::Any, _) => Some(vec![]),
            (Pattern::Or(left, right), _) => left.fit(value).or(right.fit(value)),
            (Pattern::As(inner, name), _) => {
                Some([inner.fit(value)?, vec![(*name, value)]].concat())
            }
            (Pattern::Made(head, parts), Pattern::Made(made, fields)) if head == made => {
                let each = parts.iter().zip(fields).map(|(part, field)| part.fit(field));
                Some(each.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::Any => write!(f, "_"),
            Pattern::Or(left, right) => write!(f, "({left} | {right})"),
            Pattern::As(inner, name) => write!(f, "({inner} as {name})"),
            Pattern::Made("...", parts) => match parts[1].to_string().strip_prefix('[') {
                Some("]") => write!(f, "[{}]", parts[0]),
                Some(others) => write!(f, "[{}, {others}", parts[0]),
                None => write!(f, "[{}, ...{}]", parts[0], parts[1]),
            },
            Pattern::Made(head, parts) => {
                let parts = Vec::from_iter(parts.iter().map(Pattern::to_string));
                f.write_str(&applied(head, &parts.join(", ")))
            }
        }
    }
}
