//! Shows failures: to people, with the source and carets, and to tools, as JSON.

mod excerpt;

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use garter_ir::{Diagnostic, Mark, Place, Position, Source};
use serde_json::{Value, json};

use crate::{Failure, quote::shortened};

/// The renderer is given this width so that it cuts no line: with wide letters it cuts them wrongly.
const UNLIMITED_WIDTH: usize = 1 << 20;
/// Later diagnostics are shown by their first line alone.
const MOST_SNIPPETS: usize = 50;
/// And those after so many more are only counted.
const MOST_LINES: usize = 500;

/// The failure as a person reads it.
pub(crate) fn human(failure: &Failure, colour: bool) -> String {
    match failure {
        Failure::Refused { sources, diagnostics } => {
            let files = Files::new(sources);
            let (first, later) = diagnostics.split_at(diagnostics.len().min(MOST_SNIPPETS));
            let mut shown: Vec<_> = first.iter().map(|one| files.show(one, colour)).collect();
            if !later.is_empty() {
                let lines = later.iter().take(MOST_LINES).map(|one| files.first_line(one) + "\n");
                let rest = later.len().saturating_sub(MOST_LINES);
                let rest = (rest > 0).then(|| format!("garterc: and {rest} more\n"));
                shown.push(lines.chain(rest).collect());
            }
            shown.join("\n")
        }
        Failure::Status(_) => String::new(),
        _ => format!("garterc: {}\n", summary(failure)),
    }
}

/// The failure as JSON, an object a line.
pub(crate) fn json(failure: &Failure) -> String {
    let objects = match failure {
        Failure::Refused { sources, diagnostics } => {
            let files = Files::new(sources);
            diagnostics.iter().map(|diagnostic| files.object(diagnostic)).collect()
        }
        Failure::Status(_) => vec![],
        Failure::Pass { name, .. } => vec![json!({ "message": summary(failure), "pass": name })],
        _ => vec![json!({ "message": summary(failure) })],
    };
    objects.iter().map(|object| format!("{object}\n")).collect()
}

/// The words of a failure that has no place.
fn summary(failure: &Failure) -> String {
    match failure {
        Failure::Input(message) | Failure::Usage(message) | Failure::Internal(message) => {
            shortened(message)
        }
        Failure::Pass { name, message } => format!("pass `{name}` {}", shortened(message)),
        Failure::Refused { .. } | Failure::Status(_) => String::new(),
    }
}

/// The sources, and the byte at which each line of each starts.
struct Files<'s> {
    sources: &'s [Source],
    line_starts: Vec<Vec<usize>>,
}

impl<'s> Files<'s> {
    fn new(sources: &'s [Source]) -> Self {
        let starts = |source: &Source| {
            [0].into_iter().chain(source.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        };
        Files { sources, line_starts: sources.iter().map(starts).collect() }
    }

    fn name(&self, place: Place) -> &str {
        self.sources.get(place.source as usize).map_or("?", |source| &source.name)
    }

    fn first_line(&self, diagnostic: &Diagnostic) -> String {
        let place = Place { source: 0, ..diagnostic.place };
        let line = format!("{}:{place}: {}", self.name(diagnostic.place), diagnostic.message);
        // A replacement pass may say anything, but the terminal is not its to command.
        line.replace(char::is_control, " ")
    }

    fn show(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        let (mut marks, mut aside) = (vec![], vec![]);
        for mark in self::marks(diagnostic) {
            match marks.iter().any(|likelier| hides(&mark, likelier)) {
                true => {
                    aside.push(format!("at {}, {}", Place { source: 0, ..mark.place }, mark.label))
                }
                false => marks.push(mark),
            }
        }
        let mut group = Group::with_level(Level::ERROR);
        for source in 0..self.sources.len() {
            let Some(snippet) = self.snippet(source, &marks) else { continue };
            let elsewhere = source != diagnostic.place.source as usize;
            group = group.element(snippet.path(elsewhere.then_some(&*self.sources[source].name)));
        }
        group = group
            .elements(aside.iter().chain(&diagnostic.notes).map(|note| Level::NOTE.message(note)));
        let hint = Level::HELP.with_name("hint");
        group = group.elements(diagnostic.hint.iter().map(|words| hint.clone().message(words)));

        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let (bold, plain) = if colour { ("\x1b[1m", "\x1b[0m") } else { ("", "") };
        let mut shown = format!("{bold}{}{plain}\n", self.first_line(diagnostic));
        if !group.is_empty() {
            shown += renderer.term_width(UNLIMITED_WIDTH).render(&[group]).trim_end();
            shown += "\n";
        }
        shown
    }

    /// The lines of one source that have marks, if any has.
    fn snippet<'m>(
        &'m self,
        source: usize,
        marks: &'m [Mark],
    ) -> Option<Snippet<'m, Annotation<'m>>> {
        let text = &self.sources[source].text;
        // Among other marks, a long one would hide them. So only its first line is underlined.
        let shown = |span: Range<usize>| match text[span.clone()].find('\n') {
            Some(length) if marks.len() > 1 && length > 0 => span.start..span.start + length,
            _ => span,
        };
        let (marks, mut spans): (Vec<_>, Vec<_>) = (marks.iter().enumerate())
            .filter(|(_, mark)| mark.place.source as usize == source)
            .filter_map(|(rank, mark)| Some(((rank, mark), shown(self.bytes(mark.place)?))))
            .unzip();
        let first_line = marks.iter().map(|(_, mark)| mark.place.start.line).min()? as usize;
        let lines = excerpt::excerpt(text, &mut spans);
        let annotations = marks.into_iter().zip(spans).map(|((rank, mark), span)| {
            let kind = if rank == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(span).label(Some(&*mark.label).filter(|label| !label.is_empty()))
        });
        Some(Snippet::source(lines).line_start(first_line).annotations(annotations))
    }

    /// The bytes of a place. An edited dump may have one that lies outside its source.
    fn bytes(&self, place: Place) -> Option<Range<usize>> {
        let text = &self.sources.get(place.source as usize)?.text;
        let offset = |position: Position| {
            let line = (position.line as usize).checked_sub(1)?;
            let start = *self.line_starts[place.source as usize].get(line)?;
            let before = text[start..].chars().take((position.column as usize).saturating_sub(1));
            Some(start + before.take_while(|&c| c != '\n').map(char::len_utf8).sum::<usize>())
        };
        let start = offset(place.start)?;
        Some(start..offset(place.end).unwrap_or(text.len()).max(start))
    }

    fn object(&self, diagnostic: &Diagnostic) -> Value {
        let placed = |place: Place, key: &str, words: &str| {
            json!({
                "file": self.name(place),
                "start": { "line": place.start.line, "column": place.start.column },
                "end": { "line": place.end.line, "column": place.end.column },
                key: words,
            })
        };
        let mut object = placed(diagnostic.place, "message", &diagnostic.message);
        object["marks"] =
            marks(diagnostic).iter().map(|mark| placed(mark.place, "label", &mark.label)).collect();
        object["notes"] = json!(diagnostic.notes);
        object["hint"] = json!(diagnostic.hint);
        object
    }
}

/// Whether to underline `mark` would hide a likelier one, or leave it unclear whose label is whose.
fn hides(mark: &Mark, likelier: &Mark) -> bool {
    let (this, that) = (mark.place, likelier.place);
    let covers = this.holds(that) && this.start.line == that.start.line;
    !mark.label.is_empty() && (covers || that.holds(this) && this.start == that.start)
}

/// What to underline.
fn marks(diagnostic: &Diagnostic) -> Vec<Mark> {
    if diagnostic.marks.is_empty() {
        vec![Mark { place: diagnostic.place, label: String::new() }]
    } else {
        diagnostic.marks.clone()
    }
}
