//! A program's RON, linked to the source as its text form is. The layout tells where it puts each
//! node, and a place or a function's name belongs to the node that it is written in.

use std::ops::Range;

use super::{layout::lay_out_for_pane, ron_options, tokens::Token};
use crate::{AnyProgram, Listing, Name, Place, Program, Set, assembly::Line};

/// The RON of `program`, with no header.
pub fn listing(program: &AnyProgram) -> Listing {
    let compact = ron_options().to_string(program).expect("every program can be written");
    let mut unseen: Set<Name> = program.listing().functions.iter().map(|it| it.1).collect();
    let (mut out, mut lines) = (Listing::default(), vec![]);
    // The nodes that are open, each with its start, its place and the function that it is.
    let mut open: Vec<(usize, Option<Place>, Option<Name>)> = vec![];
    // What was written just before: the name of a variant, or the start of a field `name`.
    let (mut variant, mut in_name) = (None::<Range<usize>>, false);
    out.text = lay_out_for_pane(&compact, &mut |token, word, at| {
        match (token, word.strip_prefix('"').and_then(|it| it.strip_suffix('"')), &mut open[..]) {
            (Token::Open, ..) => {
                let start = variant.take().filter(|it| it.end == at).map_or(at, |it| it.start);
                open.push((start, None, None));
            }
            (Token::Close, ..) => {
                let (start, place, function) = open.pop().expect("the brackets match");
                out.links.extend(place.map(|place| (start..at + 1, place)));
                out.functions.extend(function.map(|name| (start..at + 1, name)));
                lines.extend((open.len() == 2).then_some(start..at + 1));
            }
            (_, Some(string), [.., outer, node]) => match (string.parse(), Name::new(string)) {
                (Ok(place), _) => node.1 = Some(place),
                (_, name) if in_name && unseen.remove(&name) => node.2 = Some(name),
                // A binder, `(place, name)`, stands inside the function that it names.
                (_, name) if node.1.is_some() && unseen.remove(&name) => outer.2 = Some(name),
                _ => {}
            },
            _ => {}
        }
        variant = word.starts_with(char::is_uppercase).then_some(at..at + word.len());
        in_name = word == "name" || in_name && token == Token::Colon;
    });
    if let Some(Program::Assembly(program)) = program.closed() {
        link_lines(program.lines.iter().zip(lines), &mut out);
    }
    out
}

/// Assembly is flat: a line such as `From(place)` speaks for those after it.
fn link_lines<'p>(lines: impl Iterator<Item = (&'p Line, Range<usize>)>, out: &mut Listing) {
    let (mut from, mut function) = (None, None);
    for (line, range) in lines {
        match (line, function) {
            (&Line::From(place), _) => from = Some(place),
            (Line::Do(_), _) => out.links.extend(from.map(|place| (range, place))),
            (&Line::Function(_, name), _) => function = Some((range.start, name)),
            (Line::EndFunction(_), Some((start, name))) => {
                out.functions.push((start..range.end, name));
                from = None;
            }
            _ => {}
        }
    }
}
