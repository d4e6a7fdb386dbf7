//! Sets a page as text, in 100 columns.

use unicode_width::UnicodeWidthChar;

use super::figure::{Figure, Stroke, figures};
use super::table::{Fitted, GAP, Table};
use super::{Block, Metrics, Page};

const TERMINAL: Metrics = Metrics {
    columns: 100,
    line: 1,
    tallest: 40,
    letter: |letter| letter.width().unwrap_or(1).max(1),
};

impl Page {
    /// The page as text, with an empty line between its blocks.
    pub fn text(&self) -> String {
        let blocks = self.blocks.iter().map(lines).filter(|lines| !lines.is_empty());
        Vec::from_iter(blocks.map(|lines| lines.join("\n") + "\n")).join("\n")
    }
}

fn lines(block: &Block) -> Vec<String> {
    let flow = |lines: &[String]| lines.iter().flat_map(|line| TERMINAL.flow(line)).collect();
    match block {
        Block::Heading(words, name) => flow(&[format!("{words} {name}")]),
        Block::Listing(program) => program.lines().flat_map(program_line).collect(),
        Block::Formulas(formulas) => flow(formulas),
        Block::Table(cells) => table(cells),
        Block::Derivations(inferences, roots) => {
            let (figures, notes) = figures(inferences, roots, TERMINAL);
            let notes = Some(flow(&notes)).filter(|notes: &Vec<_>| !notes.is_empty());
            Vec::from_iter(figures.into_iter().map(figure).chain(notes)).join(&String::new())
        }
    }
}

/// A program may be read back, so a word too long for a line is not broken.
fn program_line(line: &str) -> Vec<String> {
    let unbreakable = line.split(' ').any(|word| TERMINAL.width(word) > TERMINAL.columns / 2 - 4);
    if unbreakable && line.contains(' ') && TERMINAL.width(line) > TERMINAL.columns {
        return line.split_whitespace().map(String::from).collect();
    }
    if unbreakable { vec![line.into()] } else { TERMINAL.flow(line) }
}

fn table(table: &Table) -> Vec<String> {
    let Fitted { widths, rows } = table.fit(TERMINAL);
    let line = |cells: Vec<String>| {
        let (mut line, mut start) = (String::new(), 0);
        for (cell, width) in cells.iter().zip(&widths) {
            if !cell.is_empty() {
                write_at(&mut line, start, cell);
            }
            start += width + GAP;
        }
        line
    };
    let headings = table.headings.iter().map(|&heading| heading.into()).collect();
    let rules = widths.iter().map(|&width| "─".repeat(width)).collect();
    [headings, rules].into_iter().chain(rows.into_iter().flatten()).map(line).collect()
}

fn figure(mut figure: Figure) -> Vec<String> {
    let mut lines = vec![String::new(); figure.height];
    figure.strokes.sort_by_key(|stroke| stroke.span.start);
    for Stroke { is_bar, text, span, level } in figure.strokes {
        let (start, text) = match is_bar {
            true => (span.start, format!("{} {text}", "─".repeat(span.len()))),
            false => (span.start + span.len().saturating_sub(TERMINAL.width(&text)) / 2, text),
        };
        write_at(&mut lines[level], start, &text);
    }
    lines.extend(figure.number.map(|number| format!("({number})")));
    lines.reverse();
    lines
}

/// Goes on with `line` at the column `start`.
fn write_at(line: &mut String, start: usize, text: &str) {
    *line += &(" ".repeat(start.saturating_sub(TERMINAL.width(line))) + text);
}
