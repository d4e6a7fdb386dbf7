//! The driver's answers, in the protocol's words.

use garter_driver::{Completion, Failure, Sort, Symbol};
use garter_ir::{Diagnostic, Place};
use serde_json::{Value, json};

use super::documents::{Documents, View};
use super::wire::{self, Refusal};

pub(super) type Answer = Result<Value, Refusal>;

/// The protocol's number for a diagnostic that is an error, and for an inlay hint that is a type.
const ERROR: u8 = 1;
const TYPE_HINT: u8 = 1;

pub(super) fn diagnostics(view: &View) -> Vec<Value> {
    match &view.analysis.summary {
        Ok(_) => vec![],
        Err(Failure::Refused { diagnostics, .. }) => {
            diagnostics.iter().map(|it| diagnostic(view, it)).collect()
        }
        Err(other) => vec![diagnostic(view, &Diagnostic::new(Place::START, other.to_string()))],
    }
}

/// It is shown at its first mark, which is the likeliest to blame. One in another file is shown
/// where that file is taken in.
fn diagnostic(view: &View, fault: &Diagnostic) -> Value {
    let related = |place, words: &str| {
        let words = if words.is_empty() { &fault.message } else { words };
        json!({ "location": view.location(place), "message": words })
    };
    let (mut lines, mut marks) = (vec![fault.message.clone()], &fault.marks[..]);
    let mut others = vec![];
    let place = match (fault.place.source as usize, marks) {
        (0, [first, rest @ ..]) if first.place.source == 0 => {
            lines.extend(Some(first.label.clone()).filter(|label| !label.is_empty()));
            marks = rest;
            first.place
        }
        (0, _) => fault.place,
        (source, _) => {
            lines[0] = format!("In {}: {}", view.analysis.sources[source].name, fault.message);
            others.extend(marks.is_empty().then(|| related(fault.place, "")));
            view.analysis.taken_in_at[source]
        }
    };
    others.extend(marks.iter().map(|mark| related(mark.place, &mark.label)));
    lines.extend(fault.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(fault.hint.iter().map(|hint| format!("hint: {hint}")));
    json!({
        "range": view.range(place),
        "severity": ERROR,
        "source": "garterc",
        "message": lines.join("\n"),
        "relatedInformation": others,
    })
}

pub(super) fn hover(view: &View, params: &Value, in_markdown: bool) -> Answer {
    let Some(hover) = view.analysis.hover(view.position(params, "position")?) else {
        return Ok(Value::Null);
    };
    let text = hover.lines.join("\n");
    let contents = match in_markdown {
        // A name in nano-ML may have backquotes, which would end the block.
        true if !text.contains("```") => {
            json!({ "kind": "markdown", "value": format!("```\n{text}\n```") })
        }
        _ => json!({ "kind": "plaintext", "value": text }),
    };
    Ok(json!({ "contents": contents, "range": view.range(hover.place) }))
}

pub(super) fn inlay_hints(view: &View, params: &Value) -> Answer {
    let [start, end] = wire::range(params)?.map(|it| view.files[0].columns.inner(it));
    let hints = view.analysis.hints().into_iter().filter(|(at, _)| (start..=end).contains(at));
    let hint =
        |(at, label)| json!({ "position": view.point(0, at), "label": label, "kind": TYPE_HINT });
    Ok(hints.map(hint).collect())
}

pub(super) fn definition(view: &View, params: &Value) -> Answer {
    let place = view.analysis.definition(view.position(params, "position")?);
    Ok(place.map(|place| view.location(place)).into())
}

/// They are looked for in all the open buffers, and in what those take in.
pub(super) fn references(view: &View, params: &Value, documents: &Documents) -> Answer {
    let Some(wanted) = view.analysis.symbol_at(view.position(params, "position")?) else {
        return Ok(Value::Null);
    };
    let mut found = vec![];
    for other in documents.open.values().filter_map(|document| document.view.as_ref()) {
        let is_it = |it: &&Symbol| {
            it.place.start == wanted.place.start && other.uri(it.place) == view.uri(wanted.place)
        };
        for symbol in other.analysis.symbols.iter().filter(is_it) {
            let binder = (params["context"]["includeDeclaration"] == true).then_some(&symbol.place);
            let places = binder.into_iter().chain(&symbol.uses);
            found.extend(places.map(|&it| ((other.uri(it), it.start), other.location(it))));
        }
    }
    found.sort_by_key(|(key, _)| *key);
    found.dedup_by_key(|(key, _)| *key);
    Ok(found.into_iter().map(|(_, location)| location).collect())
}

/// The outermost definitions, and those directly inside them.
pub(super) fn outline(view: &View, as_tree: bool) -> Answer {
    let symbols = &view.analysis.symbols;
    let is_listed = |it: &Symbol| it.place.source == 0 && it.sort != Sort::Parameter;
    let mut children = vec![vec![]; symbols.len()];
    let mut listed = vec![];
    // A child comes after its parent, so from the last, it is ready before that is.
    for (index, it) in symbols.iter().enumerate().rev().filter(|(_, it)| is_listed(it)) {
        let mut node = json!({ "name": it.name, "kind": kinds(it.sort).0 });
        if as_tree {
            node["range"] = view.range(it.whole);
            node["selectionRange"] = view.range(it.place);
            node["detail"] = it.scheme.clone().unwrap_or_default().into();
            node["children"] = children[index].drain(..).rev().collect();
        } else {
            node["location"] = view.location(it.whole);
        }
        match it.parent.map(|index| (index, &symbols[index])) {
            Some((_, parent)) if parent.parent.is_some() => {}
            Some((index, _)) if as_tree => children[index].push(node),
            _ => listed.push(node),
        }
    }
    Ok(listed.into_iter().rev().collect())
}

pub(super) fn completions(view: &View, params: &Value) -> Answer {
    const KEYWORD: u8 = 14;
    let item = |completion| match completion {
        Completion::Own(it) => {
            let scheme = it.scheme.as_deref().unwrap_or("");
            Some(json!({ "label": it.name, "kind": kinds(it.sort).1, "detail": scheme }))
        }
        Completion::Predefined(name) => {
            Some(json!({ "label": name, "kind": kinds(Sort::Function).1, "detail": "predefined" }))
        }
        Completion::Keyword(word) => Some(json!({ "label": word, "kind": KEYWORD })),
        _ => None,
    };
    let all = view.analysis.completions(view.position(params, "position")?);
    Ok(all.into_iter().rev().filter_map(item).collect())
}

/// The protocol's number for a sort of name in an outline, and that among completions.
fn kinds(sort: Sort) -> (u8, u8) {
    match sort {
        Sort::Function => (12, 3),
        Sort::Type => (10, 13),
        Sort::Constructor => (22, 20),
        _ => (13, 6),
    }
}

/// The repairs of the faults that have a place on the lines of the range.
pub(super) fn quick_fixes(view: &View, params: &Value) -> Answer {
    let [start, end] = wire::range(params)?.map(|it| view.files[0].columns.inner(it));
    let is_wanted =
        params["context"]["only"].as_array().is_none_or(|it| it.contains(&"quickfix".into()));
    let (true, Err(Failure::Refused { diagnostics, .. })) = (is_wanted, &view.analysis.summary)
    else {
        return Ok(json!([]));
    };
    let is_near =
        |it: &Place| it.source == 0 && it.start.line <= end.line && start.line <= it.end.line;
    let fixes = view.analysis.repairs.iter().filter_map(|repair| {
        let fault = &diagnostics[repair.diagnostic];
        let mut places = fault.marks.iter().map(|mark| &mark.place).chain([&fault.place]);
        let is_here = repair.edits.iter().all(|(place, _)| place.source == 0);
        (is_here && places.any(is_near)).then(|| {
            let edit = |(place, text): &(Place, String)| {
                json!({ "range": view.range(*place), "newText": text.replace('\n', view.line_ending) })
            };
            json!({
                "title": repair.title,
                "kind": "quickfix",
                "diagnostics": [diagnostic(view, fault)],
                "edit": { "changes": { view.uri(Place::START): Vec::from_iter(repair.edits.iter().map(edit)) } },
            })
        })
    });
    Ok(fixes.collect())
}
