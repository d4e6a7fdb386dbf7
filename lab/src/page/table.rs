//! Fits a table to the page.
//!
//! A formula is hard to read in pieces. So a cell that is too wide for its column runs on to the
//! right, and what would be in its way moves down a line. Only the edge of the page breaks it.
//!
//! ```text
//! Step           Subst       Type
//! unify (a1) => a1 ~ (Int) => a2
//!                [a1 := Int, a2 := Int]
//! ```

use std::ops::Range;

use super::{BLANK, Metrics};

/// The room between two columns.
pub(super) const GAP: usize = 2;
/// No column is squeezed to less, unless the page is very narrow.
const NARROWEST: usize = 10;
/// One more line is as bad as so many letters beyond their column.
const COST_OF_A_LINE: usize = 20;

/// Rows of cells under their headings. A cell that is only a blank fills its column, and the empty
/// ones after it.
pub struct Table {
    pub headings: &'static [&'static str],
    pub rows: Vec<Vec<String>>,
    /// A column in which an empty cell means the same as the one above.
    pub carried: Option<usize>,
}

/// A table whose columns have their widths.
pub(super) struct Fitted {
    pub headings: &'static [&'static str],
    pub widths: Vec<usize>,
    /// Each row is one or more lines, and each line has a cell for each column.
    pub rows: Vec<Vec<Vec<String>>>,
}

impl Table {
    pub fn new(headings: &'static [&'static str], rows: Vec<Vec<String>>) -> Self {
        Table { headings, rows, carried: None }
    }

    /// Some of the rows. The columns are those of all, so that they stay put from slide to slide.
    pub(super) fn fit(&self, shown: Range<usize>, metrics: Metrics) -> Fitted {
        let (widths, mut rows) = (self.widths(metrics), self.rows[shown.clone()].to_vec());
        if let (Some(column), Some(first)) = (self.carried, rows.first_mut()) {
            let mut above = self.rows[..=shown.start].iter().map(|row| &row[column]);
            first[column] = above.rfind(|cell| !cell.is_empty()).cloned().unwrap_or_default();
        }
        let rows = rows.iter().map(|row| lines(row, &widths, metrics)).collect();
        Fitted { headings: self.headings, widths, rows }
    }

    /// Shares the room out among the columns. This is the knapsack problem: for each total width
    /// of the columns so far, keep the widths that cost least.
    fn widths(&self, metrics: Metrics) -> Vec<usize> {
        let room = metrics.columns - GAP * (self.headings.len() - 1);
        let mut best: Vec<Option<(usize, Vec<usize>)>> = vec![None; room + 1];
        best[0] = Some((0, vec![]));
        for column in 0..self.headings.len() {
            let mut next: Vec<Option<(usize, Vec<usize>)>> = vec![None; room + 1];
            for (width, cost) in self.costs(column, room, metrics) {
                for (before, choice) in best[..=room - width].iter().enumerate() {
                    let Some((so_far, widths)) = choice else { continue };
                    let slot = &mut next[before + width];
                    if slot.as_ref().is_none_or(|(least, _)| so_far + cost < *least) {
                        *slot = Some((so_far + cost, [widths, &[width][..]].concat()));
                    }
                }
            }
            best = next;
        }
        let (cost, mut widths) =
            best.into_iter().flatten().min().expect("the narrowest columns fit any page");
        if cost > 0 || metrics.worksheet {
            widths[self.headings.len() - 1] += room - widths.iter().sum::<usize>();
        }
        widths
    }

    /// The widths that a column might have, and the cost of each.
    fn costs(&self, column: usize, room: usize, metrics: Metrics) -> Vec<(usize, usize)> {
        let is_last = column + 1 == self.headings.len();
        let measure = |row: &Vec<String>| {
            let is_hemmed_in = is_last || row[column + 1..].iter().any(|cell| !cell.is_empty());
            let is_elastic = is_blank(&row[column]) && !is_hemmed_in;
            let width = if is_elastic { NARROWEST } else { metrics.width(&row[column]) };
            (width, is_hemmed_in, is_blank(&row[column]))
        };
        let cells = Vec::from_iter(self.rows.iter().map(measure));
        let heading = self.headings[column].len();
        let widest = cells.iter().map(|&(cell, ..)| cell).fold(heading, usize::max);
        let cost = |width: usize| {
            let too_wide = cells.iter().filter(|&&(cell, ..)| cell > width);
            let cost = |&(cell, is_hemmed_in, is_blank): &(usize, bool, bool)| {
                if is_blank {
                    // So blanks that are side by side lose alike.
                    return (cell - width).pow(2);
                }
                let lines = if is_last { (cell - 1) / width } else { 1 };
                (cell - width).min(COST_OF_A_LINE)
                    + if is_hemmed_in { lines * COST_OF_A_LINE } else { 0 }
            };
            (width, too_wide.map(cost).sum())
        };
        let all_fit = |&least: &usize| {
            self.headings.iter().map(|it| it.len().max(least)).sum::<usize>() <= room
        };
        let narrowest = (1..=NARROWEST).rfind(all_fit).unwrap_or(1);
        (widest.min(narrowest).max(heading)..=widest.min(room)).map(cost).collect()
    }
}

fn lines(row: &[String], widths: &[usize], metrics: Metrics) -> Vec<Vec<String>> {
    let mut lines = vec![vec![String::new(); row.len()]];
    // Where this column starts, and how far the last line has been written.
    let (mut start, mut taken) = (0, 0);
    for (column, (cell, &width)) in row.iter().zip(widths).enumerate() {
        let pieces = match cell.is_empty() {
            true => vec![],
            false if is_blank(cell) => {
                let is_last = row[column + 1..].iter().all(String::is_empty);
                vec!["_".repeat(if is_last { metrics.columns - start } else { width })]
            }
            false => metrics.wrap(cell, metrics.columns - start, 1),
        };
        for piece in pieces {
            if taken > start {
                lines.push(vec![String::new(); row.len()]);
            }
            taken = start + metrics.width(&piece) + GAP;
            lines.last_mut().expect("there is a line")[column] = piece;
        }
        start += width + GAP;
    }
    lines
}

pub(super) fn is_blank(cell: &str) -> bool {
    cell.starts_with(BLANK) && cell.bytes().all(|byte| byte == b'_')
}
