//! Has the compiler's `unify` solve some equations, and shows its steps.

use std::iter;

use garter_infer::{Subst, Unification};
use garter_ir::{Arenas, Name, NameSupply, Notation, types::Type};

use super::read::{Piece, read_all};
use super::{Solution, TermFault};
use crate::page::{BLANK, Block, CROSS, Format, Page, ROOM_FOR_A_TYPE, Table};
use crate::printer::{Assignment, Printer, substitution};
use crate::solver::{Move, failure, moves};

/// Equations between types, and how they are solved.
pub struct Solving {
    equations: Vec<Equation>,
    /// The most general unifier, or why there is none.
    outcome: Result<String, String>,
    /// What the user may have meant otherwise.
    remark: Option<String>,
}

struct Equation {
    written: String,
    /// How many parts its larger side has.
    size: usize,
    /// There are none after a failure.
    moves: Vec<Move>,
}

impl Solving {
    /// Solves the equations, as [`unify`](super::unify) does.
    pub fn new<'a>(
        arena: &'a Arenas<'a>,
        notation: Option<Notation>,
        equations: &[[String; 2]],
    ) -> Result<Self, TermFault> {
        let arguments = equations.as_flattened().iter().enumerate();
        let pieces: Vec<_> = arguments.map(|(index, text)| Piece::whole(index, text)).collect();
        let was_chosen = notation.is_some();
        let (notation, terms) = read_all(arena, notation, &pieces)?;
        if let Some(index) = terms.iter().position(|&term| has_forall(term)) {
            let hint = "instantiate it first: write its body, with new variables";
            return Err(pieces[index].fault("a type with `forall` cannot be unified", hint));
        }
        let mut supply = NameSupply::default();
        let apart = |&term: &Type<'a>| anonymous_apart(arena, term, &mut supply);
        let terms =
            if notation == Notation::Prolog { terms.iter().map(apart).collect() } else { terms };

        let (printer, mut subst) = (Printer::new(arena, notation), Subst::new(arena));
        let (mut equations, mut why_not) = (vec![], None);
        for &[left, right] in terms.as_chunks().0 {
            let mut equation = Equation {
                written: format!("{} ~ {}", notation.show(&left), notation.show(&right)),
                size: left.written_size(usize::MAX).max(right.written_size(usize::MAX)),
                moves: vec![],
            };
            if why_not.is_none() {
                let unification = Unification::watch(&mut subst, left, right);
                equation.moves = moves(&printer, &subst, &unification, false);
                why_not = failure(&printer, &subst, &unification);
            }
            equations.push(equation);
        }
        let remark = assigned_type_of_nano_ml(&subst).filter(|_| !was_chosen).map(|name| {
            format!("`{name}` was read as a variable. For nano-ML's type, add `--lang nano-ml`.")
        });
        let outcome = why_not.map_or_else(|| Ok(unifier(&printer, &subst)), Err);
        printer.within_limits().map_err(TermFault::TooLarge)?;
        Ok(Solving { equations, outcome, remark })
    }

    /// All the steps, in order.
    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        self.equations.iter().flat_map(|equation| &equation.moves)
    }

    /// The table and the unifier, as text whose last line is never broken.
    pub fn solution(&self) -> Solution {
        let table = Page { title: "", worksheet: false, blocks: vec![self.table(None)] };
        let lines = self.remark.iter().chain(self.outcome.as_ref().ok());
        Solution {
            text: lines.fold(table.set(Format::Text), |text, line| format!("{text}\n{line}\n")),
            failure: self.outcome.clone().err(),
        }
    }

    /// The equations, their steps and the result.
    pub fn page(&self) -> Page {
        let written = Vec::from_iter(self.equations.iter().map(|equation| &*equation.written));
        let end = match &self.outcome {
            Ok(unifier) => format!("Unifier: {unifier}"),
            Err(why) => format!("{CROSS} {why}"),
        };
        let end = Block::Formulas(self.remark.iter().cloned().chain([end]).collect());
        let blocks = vec![Block::Source(written.join("\n")), self.table(None), end];
        Page { title: "Unification", worksheet: false, blocks }
    }

    /// The table to fill in. Each equation has so many `rows`, or else one for each part of its
    /// larger side and one to spare, so that their number does not tell whether it fails.
    pub fn worksheet(&self, rows: Option<usize>) -> Page {
        let enough = |equation: &Equation| rows.unwrap_or(equation.size + 1);
        let end = Block::Formulas(vec![format!("Unifier, or why there is none: {BLANK}")]);
        Page { title: "Unification", worksheet: true, blocks: vec![self.table(Some(&enough)), end] }
    }

    /// The steps, or else as many `blanks` for each equation.
    fn table(&self, blanks: Option<&dyn Fn(&Equation) -> usize>) -> Block {
        let (mut rows, room) = (vec![], "_".repeat(ROOM_FOR_A_TYPE));
        for (equation, number) in self.equations.iter().zip(1..) {
            let cells = match blanks {
                None => Vec::from_iter(equation.moves.iter().map(|step| step.cells(":="))),
                Some(count) => {
                    let pairs = iter::once(equation.written.clone())
                        .chain(iter::repeat(room.clone() + BLANK));
                    let count = count(equation).max(equation.moves.len());
                    pairs.take(count).map(|pair| [pair, room.clone()]).collect()
                }
            };
            let numbers = iter::once(format!("{number}")).chain(iter::repeat(String::new()));
            rows.extend(numbers.zip(cells).map(|(number, [pair, step])| vec![number, pair, step]));
        }
        Block::Table(Table { headings: &["#", "Equation", "Step"], rows, carried: Some(0) })
    }
}

/// The substitution, fully applied and sorted, with `a2` before `a10`.
fn unifier<'a>(printer: &Printer<'a>, subst: &Subst<'a>) -> String {
    let entry = |&variable: &Name| Assignment {
        variable: printer.show(Type::Var(variable)),
        type_: printer.found(|| subst.apply(Type::Var(variable))),
    };
    let mut entries: Vec<_> = subst.assignments().keys().map(entry).collect();
    entries.sort_by_cached_key(|Assignment { variable, .. }| {
        let stem = variable.trim_end_matches(|letter: char| letter.is_ascii_digit());
        (stem.to_owned(), variable.len(), variable.clone())
    });
    substitution(Notation::Garter, &entries)
}

/// A variable that has been assigned, though it is spelt like one of nano-ML's types.
fn assigned_type_of_nano_ml(subst: &Subst) -> Option<&'static str> {
    ["int", "bool", "sym", "unit"].into_iter().find(|name| subst.get(Name::new(name)).is_some())
}

/// Each `_` of Prolog is a variable of its own: `_`, then `_#2`, and so on.
fn anonymous_apart<'a>(arena: &'a Arenas<'a>, term: Type<'a>, supply: &mut NameSupply) -> Type<'a> {
    match term {
        Type::Var(name) if name == Name::new("_") => Type::Var(supply.fresh(name)),
        _ => term.map_parts(arena, |part| anonymous_apart(arena, part, supply)),
    }
}

fn has_forall(type_: Type) -> bool {
    matches!(type_, Type::Forall(..)) || type_.parts().any(has_forall)
}
