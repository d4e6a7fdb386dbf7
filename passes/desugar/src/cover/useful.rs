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
use garter_ir::{OrderedMap, OrderedSet, stack};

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
    match search.explore(patterns.enumerate().map(row).collect()) {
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
    /// One for each part of the value, as a stack with the first on top. `None` is a wildcard.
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
/// A row whose first pattern has been taken off: its position, the rest of it, and that pattern's parts.
type Opened<'a> = (usize, Row<'a>, Vec<&'a Pattern<'a>>);

// only for search
/// The rows, sorted by their first patterns.
#[derive(Default)]
struct Column<'a> {
    by_head: OrderedMap<Head, Vec<Opened<'a>>>,
    wild: Vec<Opened<'a>>,
}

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
    fn explore(&mut self, mut rows: Vec<Row<'a>>) -> Result<(), TooHard> {
        // No value gets past a row of wildcards with no guard, and a row matters only to those below.
        let has_guard = |row: &Row| self.cases.get(row.case).is_some_and(|it| it.guard.is_some());
        if let Some(last) = rows.iter().position(|row| row.is_wild() && !has_guard(row)) {
            rows.truncate(last + 1);
        }
        while rows.pop_if(|row| !row.is_asked || self.is_answered(row)).is_some() {}

        if !rows.iter().all(Row::is_wild) {
            return self.take_column(rows).and_then(|column| self.split(column));
        }
        for row in rows {
            match self.findings.reached.get_mut(row.case) {
                Some(reached) => *reached = true,
                None => self.findings.missing.push(self.path.clone()),
            }
        }
        Ok(())
    }

    /// Takes the first pattern off each row. Each side of a `|` gets a row.
    fn take_column(&mut self, mut rows: Vec<Row<'a>>) -> Result<Column<'a>, TooHard> {
        let (mut column, mut position) = (Column::default(), 0);
        rows.reverse();
        while let Some(mut row) = rows.pop() {
            self.spend(&row)?;
            position += 1;
            match row.patterns.pop().flatten().map_or(Test::Nothing, Test::of) {
                Test::Nothing => column.wild.push((position, row, vec![])),
                Test::Head(head, parts) => {
                    column.by_head.entry(head).or_default().push((position, row, parts));
                }
                Test::Or(sides) if self.has_every_head(sides, &row)? => {
                    column.wild.push((position, row, vec![]));
                }
                Test::Or(sides) => {
                    for side in sides.iter().rev() {
                        let patterns = [&row.patterns[..], &[Some(side)]].concat();
                        rows.push(Row { patterns, ..row });
                    }
                }
            }
        }
        Ok(column)
    }

    /// Whether a `|` is as good as a wildcard, as `true | false` is. Each side costs a `row`.
    fn has_every_head(&mut self, sides: &[Pattern<'a>], row: &Row) -> Result<bool, TooHard> {
        let mut heads = OrderedSet::default();
        for side in sides {
            self.spend(row)?;
            if let Test::Head(head, parts) = Test::of(side)
                && parts.into_iter().all(fits_all)
            {
                heads.insert(head);
            }
        }
        Ok(heads.first().is_some_and(|it| it.count_in_type(self.constructors) == heads.len()))
    }

    /// Explores the values whose head no row has, and then those with each other head.
    fn split(&mut self, Column { by_head, wild }: Column<'a>) -> Result<(), TooHard> {
        let absent = absent(&by_head, self.constructors, self.most_missing);
        let missing_before = self.findings.missing.len();
        let lowest = wild.last().map(|(_, row, _)| row).filter(|row| !self.is_answered(row));
        if by_head.is_empty() || !absent.is_empty() {
            self.explore_absent(&absent, wild.iter().map(|(_, row, _)| row.clone()).collect())?;
        }
        // A row that starts with a wildcard had its best chance there, so it is not asked about
        // again. But if the last row was useful there, it may have more witnesses to give.
        let first_asked = match absent[..] {
            [] => Some(0),
            _ => (self.findings.missing.len() > missing_before).then_some(self.cases.len()),
        };
        // If the lowest was reached there, some value gets past all above it. Then they cannot hide
        // a row that looks at this column alone.
        let passed = lowest.filter(|row| self.is_answered(row)).map_or(0, |row| row.case);
        for (head, mut rows) in by_head {
            let is_clear = rows.iter().all(|(_, row, _)| row.case < passed && row.is_wild());
            let end = if is_clear { 0 } else { rows[rows.len() - 1].0 };
            for (position, row, _) in
                wild.iter().take_while(|it| first_asked.is_some() || it.0 < end)
            {
                self.spend(row)?;
                let is_asked = row.is_asked && first_asked.is_some_and(|first| first <= row.case);
                rows.push((*position, Row { is_asked, ..row.clone() }, vec![]));
            }
            self.explore_head(head, rows)?;
        }
        Ok(())
    }

    /// Goes on with the values that have `head`. Its parts take the first columns.
    fn explore_head(&mut self, head: Head, mut rows: Vec<Opened<'a>>) -> Result<(), TooHard> {
        let arity = head.arity(self.constructors);
        rows.sort_by_key(|&(position, ..)| position);
        let specialized = rows.into_iter().map(|(_, mut row, parts)| {
            row.patterns.extend((0..arity).rev().map(|index| parts.get(index).copied()));
            row
        });
        self.path.push(Some(head));
        self.explore(specialized.collect())?;
        self.path.pop();
        Ok(())
    }

    /// Goes on with the values whose head is absent. The rows cannot tell one such from another, so
    /// the search is made once, and what it misses is written with each.
    fn explore_absent(&mut self, absent: &[Head], rows: Vec<Row<'a>>) -> Result<(), TooHard> {
        let (depth, missing_before) = (self.path.len(), self.findings.missing.len());
        self.path.push(None);
        let outcome = self.explore(rows);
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

    /// Whether the row's case is known to be reached, or the last row has witnesses enough.
    fn is_answered(&self, row: &Row) -> bool {
        let Findings { reached, missing } = &self.findings;
        reached.get(row.case).copied().unwrap_or(missing.len() >= self.most_missing)
    }

    /// Pays for a copy of `row`, which even with no patterns takes as long as a few do.
    fn spend(&mut self, row: &Row) -> Result<(), TooHard> {
        const EMPTY_ROW: usize = 4;
        *self.budget = self.budget.saturating_sub(EMPTY_ROW + row.patterns.len());
        if *self.budget == 0 || stack::is_short() { Err(TooHard) } else { Ok(()) }
    }
}
