//! A program's RON, linked to the source as its text form is.
//!
//! A dump does not say where its parts are, but its brackets tell. A place belongs to the brackets
//! that it stands in, and so does the name of a function.

use garter_ir::{Header, Language, Listing, Name, Place, Program, Set, dump};

/// A bracket that is still open, and what has been found out about it.
#[derive(Default)]
struct Open {
    start: usize,
    place: Option<Place>,
    function: Option<Name>,
}

/// The dump of `program` without its header. `text_form` says which names are functions.
pub fn listing(program: &Program, text_form: &Listing) -> Listing {
    let header = Header::new(Language::Garter, "", "");
    let mut listing = Listing::default();
    listing.text = without_header(&dump::write(&header, program, dump::Format::Ron));
    let Listing { text, links, functions, .. } = &mut listing;

    let mut unseen: Set<Name> = text_form.functions.iter().map(|&(_, name)| name).collect();
    let mut open: Vec<Open> = vec![];
    // Assembly is flat: a line such as `From(place)` or `Function(..)` speaks for those after it.
    let (mut from, mut function) = (None, None);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'(' | b'[' => {
                let start = text[..at].trim_end_matches(char::is_alphanumeric).len();
                open.push(Open { start, ..Open::default() });
            }
            b')' | b']' => {
                let Some(closed) = open.pop() else { continue };
                let range = closed.start..at + 1;
                match text[range.clone()].split(['(', '[']).next() {
                    Some("From") => from = closed.place,
                    Some("Do") => links.extend(from.map(|place| (range.clone(), place))),
                    Some("EndFunction") => {
                        functions.extend(function.take().map(|(start, name)| (start..at, name)));
                        from = None;
                    }
                    _ => {}
                }
                links.extend(closed.place.map(|place| (range.clone(), place)));
                functions.extend(closed.function.map(|name| (range, name)));
            }
            b'"' => {
                let content = &text[at + 1..end_of_string(&mut bytes).unwrap_or(text.len())];
                let [.., outer, inner] = &mut open[..] else { continue };
                if let Ok(place) = content.parse() {
                    inner.place = Some(place);
                    continue;
                }
                let (name, before) = (Name::new(content), &text[inner.start..at]);
                if before.starts_with("Function(") && before.contains(',') {
                    function = Some((inner.start, name));
                } else if before.ends_with("name: ") && unseen.remove(&name) {
                    inner.function = Some(name);
                } else if inner.place.is_some() && unseen.remove(&name) {
                    // A binder, `(place, name)`, stands inside the function that it names.
                    outer.function = Some(name);
                }
            }
            _ => {}
        }
    }
    listing
}

/// The value of a dump's last field, `program`, moved to the margin.
fn without_header(dump: &str) -> String {
    let (_, program) = dump.split_once("program: ").unwrap_or_default();
    let program = program.trim_end().strip_suffix(')').unwrap_or(program);
    program.trim_end().trim_end_matches(',').replace("\n  ", "\n") + "\n"
}

/// Skips the rest of a string, and gives the offset of its closing quote.
fn end_of_string(bytes: &mut impl Iterator<Item = (usize, u8)>) -> Option<usize> {
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}
