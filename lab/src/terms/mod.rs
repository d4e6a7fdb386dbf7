//! `unify` and `apply`: the compiler's own operations on types, for terms that are typed in.

mod read;

use garter_infer::{Subst, Unification};
use garter_ir::{Arenas, Diagnostic, Name, NameSupply, Notation, Set, types::Type};

use crate::page::{Block, Page, Table};
use crate::printer::{Assignment, Printer, substitution};
use crate::solver::{failure, moves};
use read::{Piece, entries, read_all};

/// Why [`unify`] or [`apply`] has no answer.
#[derive(Clone, Debug, PartialEq)]
pub enum TermFault {
    /// The argument with this index is at fault, at a place in it.
    Unreadable(usize, Box<Diagnostic>),
    /// A limit has been passed, as the message says.
    TooLarge(String),
}

/// What [`unify`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// A table of the steps, and then a line with the most general unifier if there is one.
    pub text: String,
    /// Why there is none.
    pub failure: Option<String>,
}

/// Solves `left = right` for each equation in turn. Without a `notation`, the first that reads all
/// the terms is taken.
pub fn unify<'a>(
    arena: &'a Arenas<'a>,
    notation: Option<Notation>,
    equations: &[[String; 2]],
) -> Result<Solution, TermFault> {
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
    let (mut rows, mut why_not) = (vec![], None);
    for (equation, pair) in terms.chunks(2).enumerate() {
        let unification = Unification::watch(&mut subst, pair[0], pair[1]);
        for (index, step) in moves(&printer, &subst, &unification, false).iter().enumerate() {
            let number = if index == 0 { (equation + 1).to_string() } else { String::new() };
            rows.push([&[number][..], &step.cells(":=")].concat());
        }
        why_not = failure(&printer, &subst, &unification);
        if why_not.is_some() {
            break;
        }
    }
    let table = Block::Table(Table { headings: &["#", "Equation", "Step"], rows });
    let mut text = Page { title: "", worksheet: false, blocks: vec![table] }.text();
    if !was_chosen && let Some(name) = assigned_type_of_nano_ml(&subst) {
        text += &format!(
            "\n`{name}` was read as a variable. For nano-ML's type, add `--lang nano-ml`.\n"
        );
    }
    if why_not.is_none() {
        text += &format!("\n{}\n", unifier(&printer, &subst));
    }
    printer.within_limits().map_err(TermFault::TooLarge)?;
    Ok(Solution { text, failure: why_not })
}

/// Applies a substitution such as `[a := Int]` to a type or a scheme, and writes the result. All
/// its entries apply at once, and a bound variable is neither replaced nor allowed to capture.
pub fn apply<'a>(
    arena: &'a Arenas<'a>,
    notation: Option<Notation>,
    substitution: &str,
    type_: &str,
) -> Result<String, TermFault> {
    let mut pieces = entries(Piece::whole(0, substitution))?;
    pieces.push(Piece::whole(1, type_));
    let (notation, terms) = read_all(arena, notation, &pieces)?;
    let (mut replacements, mut replaced) = (vec![], Set::default());
    for (entry, piece) in terms.chunks_exact(2).zip(pieces.iter().step_by(2)) {
        let Type::Var(variable) = entry[0] else {
            return Err(piece
                .fault("this is not a variable", "the variable comes first, as in `[a := Int]`"));
        };
        if !replaced.insert(variable) {
            return Err(
                piece.fault("this variable is replaced twice", "leave one of its entries out")
            );
        }
        replacements.push((variable, entry[1]));
    }
    let result = terms[terms.len() - 1].substitute(arena, replacements);

    // A bound variable that had to give way is `a#2` by now, which no notation can read.
    let (printer, mut written) = (Printer::new(arena, notation), vec![]);
    terms.iter().for_each(|term| term.visit_variables(&mut |variable| written.push(variable)));
    let text = printer.show(printer.canonical(result, &written));
    printer.within_limits().map_err(TermFault::TooLarge)?;
    Ok(text)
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
