//! The lines of an illegal allocation that its checker speaks of.

use garter_ir::{Listing, Malformed};

/// The line at fault, after the line that overwrote or spoiled what it reads, if there is one.
pub fn lines(listing: &Listing, fault: &Malformed) -> Option<Vec<usize>> {
    // in `FUNCTION`, block LABEL, at `LINE`: `x` is read from LOCATION, which holds `y` here
    let pieces = Vec::from_iter(fault.message.split('`'));
    let [_, function, block, code, rule @ ..] = &pieces[..] else { return None };
    let label = block.strip_prefix(", block ")?.split(',').next()?;
    let (range, _) = listing.functions.iter().find(|(_, name)| name.to_string() == *function)?;
    let first = listing.text[..range.start].lines().count();
    let lines = Vec::from_iter(listing.text[range.clone()].lines().map(str::trim));
    let heading = lines.iter().position(|line| line.split(['(', ':']).next() == Some(label))?;
    let at = heading + lines[heading..].iter().position(|it| it.trim_end_matches(':') == *code)?;

    let read = rule.get(2).and_then(|it| it.strip_prefix(" is read from ")?.split_once(", "));
    let cause = read.and_then(|(location, instead)| {
        let is_cause = |line: &&str| match instead.contains("spoiled") {
            true => line.contains("= call "),
            false => writes(line, location).is_some_and(|name| name != rule[1]),
        };
        // In a loop the cause may come later in the text.
        lines[..at].iter().rposition(is_cause).or_else(|| lines.iter().rposition(is_cause))
    });
    Some(cause.into_iter().chain([at]).map(|line| first + line).collect())
}

/// The variable that an instruction, or the heading of a block, puts in a location.
fn writes<'l>(line: &'l str, location: &str) -> Option<&'l str> {
    let written = line.strip_suffix("):").or(line.split_once(" = ").map(|it| it.0))?;
    written.split(['(', ',', ' ']).find_map(|it| it.strip_suffix(location)?.strip_suffix('@'))
}
