//! Usefulness, after Maranget's *Warnings for pattern matching* (2007).
//!
//! A row of patterns is *useful* if some value fits it and no unguarded row above it. A case is
//! reached if its row is useful, and a value is missed if a last row of wildcards is. The search
//! asks about all the rows at once. It splits the values by the head of their first part, and goes
//! on with the rows that each head leaves, in which that head's parts take the first column:
//!
//! ```text
//! None     true              None: true      Some:  1  _
//! Some(1)  _         =>            _                _  _
//! _        _
//! ```

use garter_ir::surface::{Case, Constructors, Pattern};
use garter_ir::{OrderedMap, stack};

use crate::head::{Head, Test, fits_all};

/// A pattern as its heads in preorder, with `None` for a wildcard. Those at the end are left out.
pub type Witness = Vec<Option<Head>>;

pub struct Findings {
    /// Whether each case is reached.
    pub reached: Vec<bool>,
    /// Patterns that fit only values that no unguarded case takes.
    pub missing: Vec<Witness>,
}

/// The budget has run out.
pub struct TooHard;

/// Finds what the cases of one match leave out, up to `most_missing` patterns. The work is taken
/// from `budget`.
pub fn search(
    cases: &[Case],
    constructors: &Constructors,
    most_missing: usize,
    budget: &mut usize,
) -> Result<Findings, TooHard> {
    // hole search: ask of each case, and of a last `_`, whether it is useful below the unguarded ones
    let findings = Findings { reached: vec![false; cases.len()], missing: vec![] };
    let mut search = Search { cases, constructors, most_missing, budget, path: vec![], findings };
    let patterns = cases.iter().map(|case| Some(&case.pattern)).chain([None]);
    let row = |(case, pattern)| Row { patterns: vec![pattern], case, is_asked: true };
    match search.split(patterns.enumerate().map(row).collect()) {
        Err(TooHard) if search.findings.missing.is_empty() => return Err(TooHard),
        // Then it is enough to say what is missing.
        Err(TooHard) => search.findings.reached.fill(true),
        Ok(()) => {}
    }
    Ok(search.findings)
}

/// At `most` so many heads of a column's type that no row has. An empty column shows no type.
fn absent<T>(present: &OrderedMap<Head, T>, constructors: &Constructors, most: usize) -> Vec<Head> {
    // hole absent: any head that is present can count its type's heads, and name each `sibling`
    let Some((&head, _)) = present.first() else { return vec![] };
    let siblings = (0..head.count_in_type(constructors)).map(|it| head.sibling(it, constructors));
    let most = if let Head::Int(_) = head { 1 } else { most };
    siblings.filter(|sibling| !present.contains_key(sibling)).take(most).collect()
}

// only for search
#[derive(Clone)]
struct Row<'a> {
    /// One for each part of the value, the first last. `None` is a wildcard.
    patterns: Vec<Option<&'a Pattern<'a>>>,
    /// The row of wildcards has the number after the last case's.
    case: usize,
    /// Whether it is worth asking here if this row is useful.
    is_asked: bool,
}

// only for search
impl Row<'_> {
    fn is_wild(&self) -> bool {
        self.patterns.iter().flatten().all(|pattern| fits_all(pattern))
    }
}

// only for search
/// A row whose first pattern has been taken off, and the parts of that pattern.
type Opened<'a> = (Row<'a>, Vec<&'a Pattern<'a>>);

// only for search
struct Search<'a, 's> {
    cases: &'a [Case<'a>],
    constructors: &'s Constructors<'a>,
    most_missing: usize,
    budget: &'s mut usize,
    /// The values that the search has come down to.
    path: Witness,
    findings: Findings,
}

// only for search
impl<'a> Search<'a, '_> {
    /// Finds which of the rows are useful.
    fn split(&mut self, mut rows: Vec<Row<'a>>) -> Result<(), TooHard> {
        // No value gets past a row of wildcards with no guard, and a row matters only to those below.
        let takes_all = |row: &Row| {
            row.is_wild() && self.cases.get(row.case).is_none_or(|it| it.guard.is_none())
        };
        rows.truncate(rows.iter().position(takes_all).map_or(rows.len(), |last| last + 1));
        while rows.pop_if(|row| !self.is_open(row)).is_some() {}
        if rows.iter().all(Row::is_wild) {
            for row in rows {
                match self.findings.reached.get_mut(row.case) {
                    Some(reached) => *reached = true,
                    None => self.findings.missing.push(self.path.clone()),
                }
            }
            return Ok(());
        }

        // The rows that have each head, and those that have a wildcard, with their positions.
        let mut by_head: OrderedMap<Head, Vec<(usize, Opened)>> = OrderedMap::default();
        let mut wild = vec![];
        for (position, (head, opened)) in self.open(rows)?.into_iter().enumerate() {
            head.map_or(&mut wild, |head| by_head.entry(head).or_default())
                .push((position, opened));
        }

        // A row that starts with a wildcard has its best chance where the head is one that no row has.
        let absent = absent(&by_head, self.constructors, self.most_missing);
        let missing_before = self.findings.missing.len();
        if by_head.is_empty() || !absent.is_empty() {
            self.split_absent(&absent, wild.iter().map(|(_, (row, _))| row.clone()).collect())?;
        }
        let misses_some = self.findings.missing.len() > missing_before;
        for (head, mut rows) in by_head {
            let (last, arity) = (rows[rows.len() - 1].0, head.arity(self.constructors));
            for (position, (row, _)) in &wild {
                let is_last_row = row.case == self.cases.len();
                let is_asked = row.is_asked && (absent.is_empty() || is_last_row && misses_some);
                if *position > last && !absent.is_empty() && !misses_some {
                    break;
                }
                self.spend(row)?;
                rows.push((*position, (Row { is_asked, ..row.clone() }, vec![])));
            }
            rows.sort_by_key(|(position, _)| *position);
            let specialized = rows.into_iter().map(|(_, (mut row, parts))| {
                row.patterns.extend((0..arity).rev().map(|index| parts.get(index).copied()));
                row
            });
            self.path.push(Some(head));
            self.split(specialized.collect())?;
            self.path.pop();
        }
        Ok(())
    }

    /// Takes the first pattern off each row, and gives its head. Each side of a `|` gets a row.
    fn open(&mut self, mut rows: Vec<Row<'a>>) -> Result<Vec<(Option<Head>, Opened<'a>)>, TooHard> {
        let mut opened = vec![];
        rows.reverse();
        while let Some(mut row) = rows.pop() {
            self.spend(&row)?;
            match row.patterns.pop().flatten().map_or(Test::Nothing, Test::of) {
                Test::Nothing => opened.push((None, (row, vec![]))),
                Test::Head(head, parts) => opened.push((Some(head), (row, parts))),
                Test::Or(sides) => {
                    for side in sides.iter().rev() {
                        self.spend(&row)?;
                        rows.push(Row {
                            patterns: [&row.patterns[..], &[Some(side)]].concat(),
                            ..row
                        });
                    }
                }
            }
        }
        Ok(opened)
    }

    /// Goes on with the values whose head is absent. The rows cannot tell one such from another, so
    /// the search is made once, and what it misses is written with each.
    fn split_absent(&mut self, absent: &[Head], rows: Vec<Row<'a>>) -> Result<(), TooHard> {
        let (depth, missing_before) = (self.path.len(), self.findings.missing.len());
        self.path.push(None);
        let outcome = self.split(rows);
        self.path.truncate(depth);
        for witness in self.findings.missing.split_off(missing_before) {
            let with = |head: &Head| {
                let parts = vec![None; head.arity(self.constructors)];
                [&witness[..depth], &[Some(*head)], &parts, &witness[depth + 1..]].concat()
            };
            self.findings.missing.extend(absent.iter().map(with));
            self.findings.missing.extend(absent.is_empty().then_some(witness));
        }
        self.findings.missing.truncate(self.most_missing);
        outcome
    }

    /// Whether there is still something to find out about this row.
    fn is_open(&self, row: &Row) -> bool {
        let is_settled = self.findings.reached.get(row.case).copied();
        row.is_asked && !is_settled.unwrap_or(self.findings.missing.len() >= self.most_missing)
    }

    fn spend(&mut self, row: &Row) -> Result<(), TooHard> {
        *self.budget = self.budget.saturating_sub(row.patterns.len() + 4);
        if *self.budget == 0 || stack::is_short() { Err(TooHard) } else { Ok(()) }
    }
}
