//! How a replacement of `infer` compares with ours, as the end of its explanation.

use garter_ir::Place;
use serde::Serialize;

use crate::page::{Block, CROSS, Table};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct Beside {
    /// The first row of the table at which a type differs, counting from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<Place>,
    pub message: String,
    /// If it told no steps: each name, with its type and ours.
    pub results: Vec<[String; 3]>,
}

impl Beside {
    /// Marks the row, and adds the comparison.
    pub fn add_to(&self, blocks: &mut Vec<Block>) {
        for block in blocks.iter_mut() {
            if let (Block::Table(table), Some(row)) = (block, self.row) {
                table.rows[row - 1][0] += &format!(" {CROSS}");
            }
        }
        let row = |[name, theirs, ours]: &[String; 3]| {
            let mark = if theirs == ours { String::new() } else { format!(" {CROSS}") };
            vec![name.replace('`', "") + &mark, theirs.clone(), ours.clone()]
        };
        if !self.results.is_empty() {
            let rows = self.results.iter().map(row).collect();
            blocks.push(Block::Table(Table::new(&["Name", "Its type", "Ours"], rows)));
        }
        let start = match (self.row, self.place) {
            (Some(row), _) => format!("{CROSS} Row {row} is the first that differs. "),
            (None, Some(place)) => format!("{CROSS} The first difference is at {place}. "),
            (None, None) => String::new(),
        };
        blocks.push(Block::Formulas(vec![start + &self.message]));
    }
}
