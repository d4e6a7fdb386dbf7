//! The flags with which `explain`, `unify` and `reduce` set a page, and fit it to a slide.

use std::ops::RangeInclusive;

use garter_driver::Failure;
use garter_lab::page::{Format, Page};

use super::flags::choose;

/// The units of `--width`, in points.
const UNITS: [(&str, f64); 4] = [("pt", 1.0), ("mm", 2.845), ("cm", 28.45), ("in", 72.27)];

/// How a page is to be set.
pub(super) struct Sheet {
    format: Format,
    columns: Option<usize>,
    rows: Option<RangeInclusive<usize>>,
}

impl Sheet {
    /// Reads `--format`, `--fragment`, `--width` and `--rows`.
    pub fn new(
        format: Option<&str>,
        fragment: bool,
        width: Option<&str>,
        rows: Option<&str>,
    ) -> Result<Sheet, Failure> {
        let formats = [("text", Format::Text), ("latex", Format::Document)];
        let format = match (format, fragment) {
            (None | Some("latex"), true) => Format::Fragment,
            (Some(other), true) => {
                return Err(Failure::Usage(format!("--fragment writes LaTeX, not `{other}`")));
            }
            (format, false) => choose("--format", format.unwrap_or("text"), &formats)?,
        };
        let columns = width.map(|width| columns(width, format)).transpose();
        let rows = rows.map(range).transpose();
        Ok(Sheet {
            format,
            columns: columns.map_err(Failure::Usage)?,
            rows: rows.map_err(Failure::Usage)?,
        })
    }

    /// Whether no flag asks for anything but text.
    pub fn is_plain(&self) -> bool {
        self.format == Format::Text && self.columns.is_none() && self.rows.is_none()
    }

    pub fn set(&self, page: &Page) -> Result<String, Failure> {
        page.fitted(self.format, self.columns, self.rows.clone())
            .map_err(|count| Failure::Usage(format!("--rows: the last row here is {count}")))
    }
}

/// Reads `72` or `307pt`.
fn columns(width: &str, format: Format) -> Result<usize, String> {
    let length = UNITS.iter().find_map(|(unit, points)| {
        Some(width.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points)
    });
    let columns = match (width.parse(), length) {
        (Ok(columns), _) => columns,
        (_, Some(points)) => format
            .columns_in(points)
            .ok_or("--width: text is measured in columns, as in `--width 72`")?,
        _ => {
            return Err(format!(
                "--width takes columns or a length, as in 72 or 307pt, not `{width}`"
            ));
        }
    };
    let (least, most) = format.widths().into_inner();
    let advice = match (format, length) {
        (Format::Text, _) => String::new(),
        (_, Some(_)) => format!(", and {width} is {columns}"),
        (_, None) => "; a length has a unit, as in 307pt".into(),
    };
    let refusal = format!("--width takes {least} to {most} columns{advice}");
    format.widths().contains(&columns).then_some(columns).ok_or(refusal)
}

/// Reads `5-9`, `5-` or `5`.
fn range(rows: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = rows.split_once(['-', '–']).unwrap_or((rows, rows));
    let last = if last.is_empty() { Ok(usize::MAX) } else { last.parse() };
    match (first.parse(), last) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => {
            Err(format!("--rows takes the first and the last, from 1 up, as in 5-9, not `{rows}`"))
        }
    }
}
