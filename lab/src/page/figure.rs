//! Lays derivations out, premises above conclusions.
//!
//! ```text
//! ────────────────── T-Var
//! [x: Int] ⊢ x : Int
//! ──────────────────────── T-Abs
//! [] ⊢ λx. x : Int → Int           (1)
//! ──────────────────────────────────── T-App
//!       [] ⊢ (λx. x) 2 : Int
//! ```
//!
//! A premise that would make its figure too wide or too tall becomes a numbered part of its own.

use std::{collections::VecDeque, ops::Range};

use super::Metrics;
use super::shape::{GAP, Pile, Shape};
use super::table::is_blank;

/// More premises than this are all cut out, and referred to as `(1) … (9)`.
const MOST_IN_A_ROW: usize = 8;
/// A text of more lines than this is cut short, and given in full in a note.
const MOST_LINES: usize = 4;

/// One use of a rule.
pub struct Inference {
    pub rule: String,
    pub conclusion: String,
    /// What else stands above the bar.
    pub conditions: Vec<String>,
    /// Indices of later inferences.
    pub premises: Vec<usize>,
}

/// A derivation or a part of one, and where everything in it goes.
pub(super) struct Figure {
    /// The number by which another figure refers to this one.
    pub number: Option<usize>,
    pub width: usize,
    pub height: usize,
    pub strokes: Vec<Stroke>,
}

/// A line of text centred in `span`, or a bar across it with its rule's name to the right.
pub(super) struct Stroke {
    pub is_bar: bool,
    pub text: String,
    pub span: Range<usize>,
    /// The height of its lower edge.
    pub level: usize,
}

/// The figures for `roots`, and the notes that they refer to.
pub(super) fn figures(
    inferences: &[Inference],
    roots: &[usize],
    metrics: Metrics,
) -> (Vec<Figure>, Vec<String>) {
    let mut layout = Layout { inferences, metrics, plans: VecDeque::new(), notes: vec![] };
    for index in (0..inferences.len()).rev() {
        let plan = layout.plan(index);
        layout.plans.push_front(plan);
    }
    let mut items = layout.plans.iter().flat_map(|plan| &plan.row);
    let numbers_roots = metrics.numbers_roots && items.any(|item| matches!(item, Item::Parts(_)));
    let (mut figures, mut parts) = (vec![], vec![]);
    for &root in roots {
        parts.extend(numbers_roots.then_some(root));
        let mut drawn = parts.len();
        let mut next = Some((numbers_roots.then_some(drawn), root));
        while let Some((number, top)) = next {
            let (shape, mut strokes) = (&layout.plan_of(top).pile.shape, vec![]);
            layout.draw(top, (0, 0), &mut strokes, &mut parts);
            figures.push(Figure { number, width: shape.width(), height: shape.height(), strokes });
            next = parts.get(drawn).map(|&part| (Some(drawn + 1), part));
            drawn += usize::from(next.is_some());
        }
    }
    (figures, layout.notes)
}

struct Layout<'i> {
    inferences: &'i [Inference],
    metrics: Metrics,
    /// Those of the last so many inferences.
    plans: VecDeque<Plan>,
    notes: Vec<String>,
}

/// Where the parts of one inference go, from the lower left corner of all that it rests on.
struct Plan {
    pile: Pile,
    conclusion: Vec<String>,
    row: Vec<Item>,
}

/// What stands in the row above a bar.
#[derive(Clone)]
enum Item {
    /// Conditions, one above the other.
    Lines(Vec<String>),
    Premise(usize),
    /// Premises that are drawn apart.
    Parts(Vec<usize>),
}

impl Layout<'_> {
    /// Tries ever more thrifty ways to set an inference, until one fits.
    fn plan(&mut self, index: usize) -> Plan {
        let Inference { rule, conclusion, conditions, premises } = &self.inferences[index];
        let room = self.metrics.columns - 1 - self.metrics.width(rule);
        let conclusion = self.lines(conclusion, room);
        let (apart, mut row) = (Item::Parts(premises.clone()), vec![]);
        match premises.len() {
            0..=MOST_IN_A_ROW => row.extend(premises.iter().map(|&premise| Item::Premise(premise))),
            _ => row.push(apart.clone()),
        }
        let beside = conditions.iter().map(|condition| Item::Lines(vec![condition.clone()]));
        let roomy = row.iter().cloned().chain(beside).collect();
        if let Some(plan) = self.fitting(roomy, &conclusion, rule) {
            return plan;
        }

        let room = if premises.is_empty() { room } else { room - GAP - self.shape(&apart).width() };
        let lines: Vec<_> = match conditions.len() {
            0..=MOST_LINES => conditions.iter().flat_map(|it| self.lines(it, room)).collect(),
            _ => self.lines(&conditions.join("; "), room),
        };
        let block = Some(Item::Lines(lines)).filter(|_| !conditions.is_empty());
        // Start with every premise cut out, and put back those that fit, the smallest first.
        let mut whole: Vec<_> =
            (0..premises.len()).filter(|_| row.len() == premises.len()).collect();
        whole.sort_by_key(|&at| self.plan_of(premises[at]).pile.shape.width());
        whole.iter().for_each(|&at| row[at] = Item::Parts(vec![premises[at]]));
        row.extend(block.clone());
        let Some(mut plan) = self.fitting(row, &conclusion, rule) else {
            let row = Some(apart).filter(|_| !premises.is_empty()).into_iter().chain(block);
            return self.arrange(row.collect(), &conclusion, rule);
        };
        for at in whole {
            let mut row = plan.row.clone();
            row[at] = Item::Premise(premises[at]);
            plan = self.fitting(row, &conclusion, rule).unwrap_or(plan);
        }
        plan
    }

    fn fitting(&self, row: Vec<Item>, conclusion: &[String], rule: &str) -> Option<Plan> {
        let plan = self.arrange(row, conclusion, rule);
        let shape = &plan.pile.shape;
        (shape.width() <= self.metrics.columns && shape.height() <= self.metrics.tallest)
            .then_some(plan)
    }

    fn arrange(&self, row: Vec<Item>, conclusion: &[String], rule: &str) -> Plan {
        let shapes = Vec::from_iter(row.iter().map(|item| self.shape(item)));
        let label = 1 + self.metrics.width(rule);
        let pile =
            Pile::new(&shapes, &Shape::of(conclusion, self.metrics), label, self.metrics.line);
        Plan { pile, conclusion: conclusion.to_vec(), row }
    }

    fn shape(&self, item: &Item) -> Shape {
        match item {
            Item::Lines(lines) => Shape::of(lines, self.metrics),
            Item::Premise(premise) => self.plan_of(*premise).pile.shape.clone(),
            // Parts get their numbers as they are drawn, so leave room for the highest.
            Item::Parts(parts) => {
                Shape::of(&[reference(self.inferences.len(), parts.len().max(1))], self.metrics)
            }
        }
    }

    /// Draws an inference with its lower left corner at `corner`, and adds to the `parts` to come.
    fn draw(
        &self,
        index: usize,
        corner: (usize, usize),
        strokes: &mut Vec<Stroke>,
        parts: &mut Vec<usize>,
    ) {
        let (Plan { pile, conclusion, row }, (left, bottom)) = (self.plan_of(index), corner);
        let write = |strokes: &mut Vec<Stroke>, lines: &[String], span: &Range<usize>, bottom| {
            for (above, line) in lines.iter().rev().enumerate() {
                let (span, level) =
                    (left + span.start..left + span.end, bottom + above * self.metrics.line);
                strokes.push(Stroke { is_bar: false, text: line.clone(), span, level });
            }
        };
        write(strokes, conclusion, &pile.bar, bottom);
        let (level, text) =
            (bottom + conclusion.len() * self.metrics.line, self.inferences[index].rule.clone());
        strokes.push(Stroke {
            is_bar: true,
            text,
            span: left + pile.bar.start..left + pile.bar.end,
            level,
        });
        for (item, span) in row.iter().zip(&pile.row) {
            match item {
                Item::Lines(lines) => write(strokes, lines, span, level + 1),
                Item::Premise(premise) => {
                    self.draw(*premise, (left + span.start, level + 1), strokes, parts)
                }
                Item::Parts(cut) => {
                    write(strokes, &[reference(parts.len() + 1, cut.len())], span, level + 1);
                    parts.extend(cut);
                }
            }
        }
    }

    fn plan_of(&self, index: usize) -> &Plan {
        &self.plans[index + self.plans.len() - self.inferences.len()]
    }

    fn lines(&mut self, text: &str, width: usize) -> Vec<String> {
        let mut lines = match text.rsplit_once(' ') {
            // Beside a long blank there would be no room for a second premise.
            Some((start, blank)) if self.metrics.worksheet && is_blank(blank) => {
                [start, blank].map(|it| self.metrics.wrap(it, width, 0)).concat()
            }
            _ => self.metrics.wrap(text, width, 0),
        };
        if lines.len() > MOST_LINES {
            let note = format!("[{}]", self.notes.len() + 1);
            lines.splice(1.., [format!("… in full at {note}")]);
            self.notes.push(format!("{note} {text}"));
        }
        lines
    }
}

fn reference(first: usize, count: usize) -> String {
    match count {
        1 => format!("({first})"),
        _ => format!("({first}) … ({})", first + count - 1),
    }
}
