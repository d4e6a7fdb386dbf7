//! Fits a table to the page, by breaking as few of its cells as it can. A blank fills its cell.

use super::{BLANK, Metrics};

/// The room between two columns.
pub(super) const GAP: usize = 2;
/// No column is squeezed to less.
const NARROWEST: usize = 10;

/// Rows of cells under their headings.
pub struct Table {
    pub headings: &'static [&'static str],
    pub rows: Vec<Vec<String>>,
}

/// A table whose columns have their widths.
pub(super) struct Fitted {
    pub widths: Vec<usize>,
    /// Each row is one or more lines, and each line has a cell for each column.
    pub rows: Vec<Vec<Vec<String>>>,
}

impl Table {
    pub(super) fn fit(&self, metrics: Metrics) -> Fitted {
        let widths = self.widths(metrics);
        let lines = |row: &Vec<String>| {
            let wrap = |(cell, &width): (&String, &usize)| match cell.starts_with(BLANK)
                && cell.bytes().all(|byte| byte == b'_')
            {
                true => vec!["_".repeat(width)].into_iter(),
                false => metrics.wrap(cell, width, 1).into_iter(),
            };
            let mut cells: Vec<_> = row.iter().zip(&widths).map(wrap).collect();
            let height = cells.iter().map(ExactSizeIterator::len).max().unwrap_or(1);
            let line = |_| cells.iter_mut().map(|cell| cell.next().unwrap_or_default()).collect();
            (0..height).map(line).collect()
        };
        Fitted { rows: self.rows.iter().map(lines).collect(), widths }
    }

    /// Shares the room out among the columns. This is the knapsack problem: for each total width
    /// of the columns so far, keep the widths that break the fewest lines.
    fn widths(&self, metrics: Metrics) -> Vec<usize> {
        let room = metrics.columns - GAP * (self.headings.len() - 1);
        let mut best: Vec<Option<(usize, Vec<usize>)>> = vec![None; room + 1];
        best[0] = Some((0, vec![]));
        for (column, heading) in self.headings.iter().enumerate() {
            let cells: Vec<_> = self.rows.iter().map(|row| metrics.width(&row[column])).collect();
            let widest = cells.iter().copied().fold(heading.len(), usize::max);
            let mut next: Vec<Option<(usize, Vec<usize>)>> = vec![None; room + 1];
            for width in widest.min(NARROWEST).max(heading.len())..=widest.min(room) {
                // A break is bad, and so is each letter that it pushes to the next line.
                let cost = |&cell: &usize| {
                    NARROWEST * (cell.max(1).div_ceil(width) - 1) + cell.saturating_sub(width)
                };
                let cost: usize = cells.iter().map(cost).sum();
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
        best.into_iter().flatten().min().expect("the narrowest columns fit any page").1
    }
}
