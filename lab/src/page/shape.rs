//! The silhouettes of derivations, which let a wide one reach over its narrow neighbour.

use std::ops::Range;

use super::Metrics;

/// The room between two premises.
pub(super) const GAP: usize = 3;

/// The columns that something takes at each height, from the bottom up.
#[derive(Clone)]
pub(super) struct Shape(Vec<Range<usize>>);

/// A row of shapes on a bar, with a conclusion below it and a label to its right.
pub(super) struct Pile {
    pub shape: Shape,
    pub bar: Range<usize>,
    /// Where each shape of the row went.
    pub row: Vec<Range<usize>>,
}

impl Shape {
    /// The box around some lines of text.
    pub fn of(lines: &[String], metrics: Metrics) -> Self {
        let width = lines.iter().map(|line| metrics.width(line)).fold(0, usize::max);
        Shape(vec![0..width; lines.len() * metrics.line])
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|span| span.end).fold(0, usize::max)
    }

    pub fn height(&self) -> usize {
        self.0.len()
    }

    /// Adds `other`, as far left as it can go while `clearance` above and below stays free. Says
    /// how far it was moved.
    fn add_on_the_right(&mut self, other: &Shape, clearance: usize) -> usize {
        let needed = |(level, span): (usize, &Range<usize>)| {
            let near =
                self.0.iter().take(level + clearance + 1).skip(level.saturating_sub(clearance));
            near.map(|taken| (taken.end + GAP).saturating_sub(span.start)).max()
        };
        let left = other.0.iter().enumerate().map_while(needed).fold(0, usize::max);
        for (level, span) in other.0.iter().enumerate() {
            match self.0.get_mut(level) {
                Some(taken) => taken.end = left + span.end,
                None => self.0.push(moved(span, left)),
            }
        }
        left
    }
}

impl Pile {
    /// The bar spans the lowest lines of the `row`, and the conclusion is centred below it.
    pub fn new(row: &[Shape], conclusion: &Shape, label: usize, clearance: usize) -> Self {
        let mut above = Shape(vec![]);
        let lefts =
            Vec::from_iter(row.iter().map(|shape| above.add_on_the_right(shape, clearance)));
        let feet = above.0.first().cloned().unwrap_or_default();
        let length = feet.len().max(conclusion.width());
        let overhang = (length - feet.len()) / 2;
        // Whichever of the row and the bar would start left of the edge pushes the other right.
        let (start, shift) =
            (feet.start.saturating_sub(overhang), overhang.saturating_sub(feet.start));
        let indent = start + (length - conclusion.width()) / 2;

        let mut spans = Vec::from_iter(conclusion.0.iter().map(|span| moved(span, indent)));
        spans.push(start..start + length + label);
        spans.extend(above.0.iter().map(|span| moved(span, shift)));
        let row =
            row.iter().zip(lefts).map(|(shape, left)| moved(&(0..shape.width()), left + shift));
        Pile { shape: Shape(spans), bar: start..start + length, row: row.collect() }
    }
}

fn moved(span: &Range<usize>, by: usize) -> Range<usize> {
    span.start + by..span.end + by
}
