//! Three equations between types, of which one or two have no unifier.
//!
//! The measure: each takes seven steps. Three split a pair of types and three assign a variable,
//! and only the last either assigns or fails.

use fastrand::Rng;
use garter_ir::{Arenas, Language, Name, Notation, types::Type};
use garter_lab::explain::{Move, Outcome};
use garter_lab::{Solving, page::Page};

use super::{MOST_DRAWS, Question};

const SPLITS: usize = 3;
const STEPS: usize = 7;
/// The most letters of a pair of types, so that a student's writing fits its blank.
const LONGEST: usize = 44;

const TASK: &str = "Unify the two sides of each equation, from left to right. In each row write a \
    pair of types, under the substitution so far, and what is done with it: it is split into its \
    parts, a variable is assigned, or it fails. Then give the most general unifier, fully applied, \
    or say why there is none.";

pub fn draw(random: &mut Rng, language: Language) -> Option<Question> {
    let notation =
        if language == Language::NanoMl { Notation::Slides } else { language.notation() };
    let mut failing = [false, true, random.bool()];
    random.shuffle(&mut failing);
    let (mut paper, mut key) = (Page::new("", true), Page::new("", false));
    for fails in failing {
        let solving = (0..MOST_DRAWS).find_map(|_| equation(random, notation, fails))?;
        paper.append(solving.worksheet(Some(STEPS)));
        key.append(solving.page());
    }
    Some(Question { task: TASK, paper, key })
}

fn equation(random: &mut Rng, notation: Notation, fails: bool) -> Option<Solving> {
    let arena = Arenas::default();
    let branches = random.usize(SPLITS - 1..=SPLITS);
    let sides = Types { arena: &arena, random, notation }.sides(branches);
    let sides = sides.map(|side| notation.show(&side).to_string());
    // It is no test of counting brackets.
    if sides.iter().any(|side| side.contains("(((")) {
        return None;
    }
    let solving = Solving::new(&arena, Some(notation), &[sides]).ok()?;

    let moves = Vec::from_iter(solving.moves());
    let count = |is: fn(&Outcome) -> bool| moves.iter().filter(|it| is(&it.outcome)).count();
    let is_short = |it: &&Move| it.left.chars().count() + it.right.chars().count() <= LONGEST;
    let has_the_measure = moves.len() == STEPS
        && count(|it| *it == Outcome::Split) == SPLITS
        && count(|it| *it == Outcome::Equal) == 0
        && count(|it| matches!(it, Outcome::Fail { .. })) == usize::from(fails)
        && moves[1..].iter().all(is_short);
    has_the_measure.then_some(solving)
}

struct Types<'a, 'r> {
    arena: &'a Arenas<'a>,
    random: &'r mut Rng,
    notation: Notation,
}

impl<'a> Types<'a, '_> {
    /// Two types that branch alike so many times. At each leaf one of them has a variable.
    fn sides(&mut self, branches: usize) -> [Type<'a>; 2] {
        let Some(below) = branches.checked_sub(1) else {
            let variable = self.variable();
            let mut sides = [variable, self.small(variable)];
            self.random.shuffle(&mut sides);
            return sides;
        };
        let share = self.random.usize(..=below);
        let (first, second) = (self.sides(share), self.sides(below - share));
        // Only Garter's course writes the types of pairs.
        let is_pair = self.notation == Notation::Garter && self.random.bool();
        [0, 1].map(|side| match is_pair {
            true => Type::pair(self.arena, first[side], second[side]),
            false => Type::function(self.arena, &[first[side]], second[side]),
        })
    }

    /// A type without the variable `not`, so that no failure can be seen at a glance.
    fn small(&mut self, not: Type<'a>) -> Type<'a> {
        match self.random.u8(..4) {
            0 => Type::Ctor(Name::new("List"), self.arena.list([self.atom(not)])),
            1 => Type::function(self.arena, &[self.atom(not)], self.atom(not)),
            _ => self.atom(not),
        }
    }

    fn atom(&mut self, not: Type<'a>) -> Type<'a> {
        match self.variable() {
            variable if variable != not && self.random.u8(..3) > 0 => variable,
            _ if self.random.bool() => Type::Int,
            _ => Type::Bool,
        }
    }

    fn variable(&mut self) -> Type<'a> {
        Type::Var(self.notation.variable(self.random.usize(..5)))
    }
}
