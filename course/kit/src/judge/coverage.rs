//! Whether a refusal by `cover` is right. It has our faults at our places, and any missing patterns
//! that are true. A pattern is true if it overlaps no unguarded case, which takes no search.

use garter_ir::surface::{self, Constructors, Form, Kind, Pattern, Text, cons, nil};
use garter_ir::{Diagnostic, Intrinsic};

use super::{Judgement, contrast, faults};
use crate::Finding;

const MISSING: &str = "Missing case: ";

pub(super) fn compare(
    question: &surface::Program,
    ours: &[Diagnostic],
    theirs: &[Diagnostic],
) -> Judgement {
    let verdict = |it: &Diagnostic| (it.place, it.message.split(':').next().map(String::from));
    let lacks =
        |all: &[Diagnostic], it: &Diagnostic| all.iter().all(|other| verdict(other) != verdict(it));
    let lost =
        ours.iter().find(|it| lacks(theirs, it)).map(|it| ("This fault is not reported.\n", it));
    let wrong = theirs.iter().find(|it| lacks(ours, it)).map(|it| ("This is no fault.\n", it));
    if let Some((title, fault)) = lost.or(wrong) {
        return Err(contrast(title, &faults(ours), &faults(theirs)).at(Some(fault.place)));
    }
    let (constructors, mut judgement) = (Constructors::of(question), Ok(()));
    question.main.walk(|expr| {
        let Kind::Match(value, cases) = expr.kind else { return };
        let is_here = |it: &&Diagnostic| it.place == expr.place.to(value.place);
        for fault in theirs.iter().filter(is_here).filter(|it| it.message.starts_with("Missing")) {
            if let Err(finding) = all_true(fault, cases, &constructors) {
                judgement = Err(finding.and(&contrast("", &faults(ours), &faults(theirs)).why));
            }
        }
    });
    judgement
}

fn all_true(fault: &Diagnostic, cases: &[surface::Case], constructors: &Constructors) -> Judgement {
    let wrong = |title, place, pattern: &str| {
        Finding::new(title).and(&format!("{pattern}\n")).at(Some(place))
    };
    let unreadable = || wrong("The patterns cannot be read, in: ", fault.place, &fault.message);
    let list =
        fault.message.strip_prefix(MISSING).and_then(|it| it.strip_prefix('`')?.strip_suffix('`'));
    for text in list.ok_or_else(unreadable)?.split("`, `") {
        let mut reader = Reader(text);
        let missing = reader.shape().filter(|_| reader.0.is_empty()).ok_or_else(unreadable)?;
        for case in cases {
            match overlaps(&missing, &case.pattern, constructors) {
                None => {
                    return Err(wrong(
                        "This is not of the type of the pattern ",
                        case.pattern.place,
                        text,
                    ));
                }
                Some(true) if case.guard.is_none() => {
                    return Err(wrong(
                        "This case takes a value that fits the missing pattern ",
                        case.pattern.place,
                        text,
                    ));
                }
                Some(_) => {}
            }
        }
    }
    Ok(())
}

/// A missing pattern.
enum Shape {
    Any,
    Int(i64),
    Bool(bool),
    Pair(Vec<Shape>),
    /// A constructor, as the user spelt it.
    Made(String, Vec<Shape>),
}

/// Whether some value fits both. There is no answer if they are of different types.
fn overlaps(shape: &Shape, pattern: &Pattern, constructors: &Constructors) -> Option<bool> {
    let all = |shapes: &[Shape]| {
        let mut parts = shapes.iter().zip(pattern.parts());
        parts.try_fold(true, |all, (shape, part)| Some(all & overlaps(shape, part, constructors)?))
    };
    match (shape, pattern.form) {
        (Shape::Any, _) | (_, Form::Any | Form::Name(_)) => Some(true),
        (_, Form::As(inner, _)) => overlaps(shape, inner, constructors),
        (_, Form::Or(sides)) => sides
            .iter()
            .try_fold(false, |any, side| Some(any | overlaps(shape, side, constructors)?)),
        (Shape::Int(one), Form::Int(other)) => Some(*one == other),
        (Shape::Bool(one), Form::Bool(other)) => Some(*one == other),
        (Shape::Pair(halves), Form::Pair(..)) => all(halves),
        (Shape::Made(spelling, fields), Form::Constructor(name, _)) => {
            let mut variants = constructors[name].declaration.variants.iter();
            let variant = variants.find(|it| it.name.name.stem().to_string() == *spelling)?;
            (variant.fields.len() == fields.len()).then_some(())?;
            if variant.name.name == name { all(fields) } else { Some(false) }
        }
        _ => None,
    }
}

/// Reads a pattern that has no name and no `|`. No parser is given to students, so it is here.
struct Reader<'t>(&'t str);

impl Reader<'_> {
    fn shape(&mut self) -> Option<Shape> {
        if self.eat("(") {
            return self.shapes(")").filter(|halves| halves.len() == 2).map(Shape::Pair);
        } else if self.eat("[") {
            return self.elements();
        } else if self.eat("\"") {
            let is_text = |end: &usize| self.0[..*end].parse::<Text>().is_ok();
            let end = self.0.match_indices('"').map(|(at, _)| at).find(is_text)?;
            let text = self.0[..end].parse::<Text>().ok()?.value();
            self.0 = &self.0[end + 1..];
            let characters =
                text.chars().rfold(empty(), |rest, it| cell(Shape::Int(it as i64), rest));
            return Some(Shape::Made(Intrinsic::string().to_string(), vec![characters]));
        }
        let end = self.0.find(|it: char| !it.is_alphanumeric() && it != '_' && it != '-');
        let word;
        (word, self.0) = self.0.split_at(end.unwrap_or(self.0.len()));
        Some(match word {
            "_" => Shape::Any,
            "true" | "false" => Shape::Bool(word == "true"),
            _ if let Ok(number) = word.parse() => Shape::Int(number),
            _ if !word.starts_with(char::is_uppercase) => return None,
            _ if self.eat("(") => Shape::Made(word.into(), self.shapes(")")?),
            _ => Shape::Made(word.into(), vec![]),
        })
    }

    /// Some patterns with commas between them, and then the closer.
    fn shapes(&mut self, closer: &str) -> Option<Vec<Shape>> {
        let mut shapes = vec![self.shape()?];
        while self.eat(",") {
            shapes.push(self.shape()?);
        }
        self.eat(closer).then_some(shapes)
    }

    /// What is left of a list.
    fn elements(&mut self) -> Option<Shape> {
        if self.eat("]") {
            return Some(empty());
        } else if self.eat("...") {
            return self.shape().filter(|_| self.eat("]"));
        }
        let head = self.shape()?;
        (self.eat(",") || self.0.starts_with(']')).then_some(())?;
        Some(cell(head, self.elements()?))
    }

    /// Takes this sign if it comes next, with the spaces after it unless it opens a string.
    fn eat(&mut self, sign: &str) -> bool {
        let rest = self.0.strip_prefix(sign);
        self.0 = rest.map_or(self.0, |rest| if sign == "\"" { rest } else { rest.trim_start() });
        rest.is_some()
    }
}

fn empty() -> Shape {
    Shape::Made(nil().to_string(), vec![])
}

fn cell(head: Shape, tail: Shape) -> Shape {
    Shape::Made(cons().to_string(), vec![head, tail])
}
