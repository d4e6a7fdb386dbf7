//! The program after each pass: its size, and its texts with their links to the source.

use garter_ir::{Language, Listing, Program, Stage, dump};
use serde::Serialize;

use super::definitions::{self, Definition};
use super::places::{Places, utf16_offsets};
use super::{AnyPass, clash, graphs};

/// The texts of all the stages may have so many bytes together. Those that do not fit are left out.
const MAX_BYTES_OF_TEXT: usize = 32 << 20;
/// The same for their RON.
const MAX_BYTES_OF_RON: usize = 16 << 20;

/// A pass, and what it wrote. One that changed nothing repeats none of that.
#[derive(Serialize)]
pub struct Shown<'e> {
    name: &'e str,
    job: &'e str,
    language: String,
    outcome: Outcome,
    /// The lines of the text form that are not blank.
    size: usize,
    text: Option<Text>,
    ron: Option<Text>,
    graphs: Option<Vec<graphs::Graph>>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Outcome {
    Changed,
    Unchanged,
    Failed,
    Unreached,
}

/// A [`Listing`], in the script's terms.
#[derive(Serialize)]
struct Text {
    text: String,
    /// Three numbers a link: its start, its end and its place.
    links: Vec<usize>,
    functions: Vec<(String, usize, usize)>,
    /// The lines that make an allocation illegal.
    #[serde(skip_serializing_if = "Option::is_none")]
    clash: Option<Vec<usize>>,
}

/// Only `in_full` has the RON and the graphs.
pub fn show<'e>(
    passes: &'e [AnyPass],
    source_language: Language,
    definitions: &[Definition],
    places: &mut Places,
    in_full: bool,
) -> Vec<Shown<'e>> {
    let (mut text_room, mut ron_room) = (MAX_BYTES_OF_TEXT, MAX_BYTES_OF_RON);
    let mut fit = |listing: Listing, room: &mut usize| {
        *room = room.checked_sub(listing.text.len())?;
        Some(Text::new(listing, places))
    };
    let source = Program::Source.into();
    let mut before = Some(&source);
    let show = |pass: &'e AnyPass| {
        let outcome = match (before, &pass.program) {
            (None, _) => Outcome::Unreached,
            (_, None) => Outcome::Failed,
            (Some(before), Some(after)) if before == after => Outcome::Unchanged,
            _ => Outcome::Changed,
        };
        before = pass.program.as_ref();
        let (name, job, language) = (&*pass.name, &*pass.job, pass.writes.to_string());
        let mut shown =
            Shown { name, job, language, outcome, size: 0, text: None, ron: None, graphs: None };
        if let Some(program) = before.filter(|_| outcome == Outcome::Changed) {
            let mut listing = program.listing_for(source_language);
            let mut ron = in_full.then(|| dump::listing(program));
            if pass.writes < Stage::Anf.into() {
                let forms = ron.iter_mut().chain([&mut listing]);
                forms.for_each(|form| definitions::add_to(form, definitions));
            }
            let clash = pass.fault.as_ref().and_then(|fault| clash::lines(&listing, fault));
            if pass.fault.is_some() {
                (shown.outcome, before) = (Outcome::Failed, None);
            }
            shown.size = listing.text.lines().filter(|line| !line.is_empty()).count();
            shown.text = fit(listing, &mut text_room).map(|text| Text { clash, ..text });
            shown.ron = ron.and_then(|ron| fit(ron, &mut ron_room));
            shown.graphs =
                program.closed().and_then(graphs::of).filter(|_| in_full && shown.text.is_some());
        }
        shown
    };
    passes.iter().map(show).collect()
}

impl Text {
    fn new(listing: Listing, places: &mut Places) -> Text {
        let offset = utf16_offsets(&listing.text);
        let links = listing.links.iter().filter_map(|(range, place)| {
            Some([offset(range.start), offset(range.end), places.number(*place)?])
        });
        let functions = (listing.functions.iter())
            .map(|(range, name)| (name.to_string(), offset(range.start), offset(range.end)));
        Text {
            links: links.flatten().collect(),
            functions: functions.collect(),
            text: listing.text,
            clash: None,
        }
    }
}
