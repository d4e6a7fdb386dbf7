//! Sets a page as text.

use unicode_width::UnicodeWidthChar;

use super::Metrics;
use super::figure::{Figure, Stroke};
use super::parts::Part;
use super::table::{Fitted, GAP};

pub(super) const TERMINAL: Metrics = Metrics {
    columns: 100,
    line: 1,
    tallest: 40,
    letter: |letter| letter.width().unwrap_or(1).max(1),
    worksheet: false,
    numbers_roots: false,
};

/// The parts, with an empty line between them.
pub(super) fn write(parts: &[Part], metrics: Metrics) -> String {
    let parts = parts.iter().map(|part| lines(part, metrics)).filter(|lines| !lines.is_empty());
    Vec::from_iter(parts.map(|lines| lines.join("\n") + "\n")).join("\n")
}

fn lines(part: &Part, metrics: Metrics) -> Vec<String> {
    match part {
        Part::Heading(words, name) => metrics.flow(&format!("{words} {name}")),
        Part::Prose(text) => metrics.wrap(text, metrics.columns, 0),
        Part::Program(lines) => lines.iter().flat_map(|it| program_line(it, metrics)).collect(),
        Part::Formulas(formulas) => formulas.iter().flat_map(|it| metrics.flow(it)).collect(),
        Part::Table(fitted) => table(fitted),
        Part::Figure(drawn) => figure(drawn),
    }
}

/// A program may be read back, so a word too long for a line is not broken.
fn program_line(line: &str, metrics: Metrics) -> Vec<String> {
    let unbreakable = !metrics.worksheet
        && line.split(' ').any(|word| metrics.width(word) > metrics.columns / 2 - 4);
    if unbreakable && line.contains(' ') && metrics.width(line) > metrics.columns {
        return line.split_whitespace().map(String::from).collect();
    }
    if unbreakable { vec![line.into()] } else { metrics.flow(line) }
}

fn table(Fitted { headings, widths, rows }: &Fitted) -> Vec<String> {
    let line = |cells: &Vec<String>| {
        let (mut line, mut start) = (String::new(), 0);
        for (cell, width) in cells.iter().zip(widths) {
            if !cell.is_empty() {
                write_at(&mut line, start, cell);
            }
            start += width + GAP;
        }
        line
    };
    let headings = headings.iter().map(|&heading| heading.into()).collect();
    let rules = widths.iter().map(|&width| "─".repeat(width)).collect();
    [headings, rules].iter().chain(rows.iter().flatten()).map(line).collect()
}

fn figure(figure: &Figure) -> Vec<String> {
    let mut lines = vec![String::new(); figure.height];
    let mut strokes = Vec::from_iter(&figure.strokes);
    strokes.sort_by_key(|stroke| stroke.span.start);
    for Stroke { is_bar, text, span, level } in strokes {
        let indent = span.len().saturating_sub(TERMINAL.width(text)) / 2;
        let (start, text) = match is_bar {
            true => (span.start, &format!("{} {text}", "─".repeat(span.len()))),
            false => (span.start + indent, text),
        };
        write_at(&mut lines[*level], start, text);
    }
    lines.extend(figure.number.map(|number| format!("({number})")));
    lines.reverse();
    lines
}

/// Goes on with `line` at the column `start`.
fn write_at(line: &mut String, start: usize, text: &str) {
    *line += &(" ".repeat(start.saturating_sub(TERMINAL.width(line))) + text);
}
