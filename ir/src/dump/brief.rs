//! A dump for a slide: the program's RON with no header and no places.
//!
//! ```text
//! ("1:1-5", Call(("1:1-2", Var("f")), [("1:3-4", Int(1))]))      =>      Call(Var("f"), [Int(1)])
//! ```

use super::tokens::{Token, tokens};
use super::{Format, layout::lay_out, ron_options};
use crate::{AnyProgram, place};

/// Writes a program briefly. It cannot be read back.
pub fn brief(program: &AnyProgram) -> String {
    let compact = place::hidden(|| ron_options().to_string(program));
    let compact = without_places(&compact.expect("every program can be written"));
    lay_out("", &compact, Format::Ron, &mut |_, _, _| {})
}

/// Whether a text starts as a brief dump does, and no source: with `Anf(main:` or the like.
pub fn is_brief(text: &str) -> bool {
    const LANGUAGES: &str =
        "Surface Syntax Core Typed Guarded Anf Flat X86 Allocated Framed Assembly";
    let start = Vec::from_iter(tokens(text).take(4).map(|(range, _)| text[range].trim()));
    matches!(start[..], [name, "(", _, ":"] if LANGUAGES.split(' ').any(|known| known == name))
}

/// Brackets that are still open. Its offsets count the pieces that have been written.
struct Group {
    bracket: usize,
    /// Where its latest item starts.
    item: usize,
    kept: usize,
    had_place: bool,
}

fn without_places(compact: &str) -> String {
    let (mut pieces, mut open) = (Vec::<&str>::new(), Vec::<Group>::new());
    for (range, token) in tokens(compact) {
        let piece = &compact[range];
        if let (Token::Comma | Token::Close, Some(group)) = (token, open.last_mut()) {
            if pieces.last() == Some(&place::HIDDEN) {
                pieces.truncate(group.item);
                group.had_place = true;
            } else if pieces.len() > group.item {
                pieces.push(",");
                (group.item, group.kept) = (pieces.len(), group.kept + 1);
            }
        }
        match token {
            Token::Word | Token::Colon => pieces.push(piece),
            Token::Comma => {}
            Token::Open => {
                let bracket = pieces.len();
                open.push(Group { bracket, item: bracket + 1, kept: 0, had_place: false });
                pieces.push(piece);
            }
            Token::Close => {
                let Group { bracket, kept, had_place, .. } = open.pop().expect("brackets match");
                pieces.pop_if(|last| *last == ",");
                let is_tuple = !pieces[bracket - 1].starts_with(char::is_uppercase)
                    && pieces.get(bracket + 2) != Some(&":");
                match (had_place, kept) {
                    // `From(place)` says nothing else, so it goes as a place does.
                    (true, 0) => pieces.push(place::HIDDEN),
                    (true, 1) if is_tuple => pieces[bracket] = "",
                    _ => pieces.push(piece),
                }
            }
        }
    }
    pieces.concat()
}
