//! The handout: an assignment's `handout.md`, with what is generated in the place of each line
//! such as `{{after}}`. So its dumps are real, and its steps are the instructor's.

use garter_ir::{Arenas, Diagnostic, dump};
use garter_kit::{Test, refusal};

use crate::assignment::Assignment;
use crate::holes::Cut;
use crate::question::Question;
use crate::settings::Settings;
use crate::{Result, files, skeleton};

pub fn write(assignment: &Assignment, settings: &Settings, cut: &Cut) -> Result<String> {
    let source = files::read(&assignment.folder.join(assignment.example()))?;
    let [before, after, ron] = example(assignment, &source)?;
    let shared = |name: &str| files::read(&settings.checkout.join("course/skeleton").join(name));
    let kind = if assignment.is_collector() { "collector.md" } else { "pass.md" };
    let template = files::read(&assignment.folder.join("handout.md"))?
        .replacen("\n\n", "\n\n{{yours}}\n\n", 1)
        .replace("{{working}}\n", &shared("working.md")?)
        .replace("{{command}}\n", &shared(kind)?);
    let fenced = |language: &str, text: &str| format!("```{language}\n{}\n```", text.trim_end());
    let mut text = String::new();
    for line in template.lines() {
        text += &match line {
            "{{yours}}" => yours(assignment, cut),
            "{{source}}" => fenced("text", &source),
            "{{before}}" => fenced("text", &before),
            "{{after}}" => fenced("text", &after),
            "{{after ron}}" => fenced("ron", &ron),
            "{{steps}}" => steps(assignment, cut),
            _ if line.starts_with("{{") => return Err(format!("a handout cannot have {line}")),
            _ => line
                .replace("{{name}}", &assignment.name)
                .replace("{{rust}}", skeleton::RUST_VERSION)
                .replace("{{seconds}}", &settings.seconds.to_string())
                .replace("{{megabytes}}", &settings.megabytes.to_string()),
        };
        text.push('\n');
    }
    Ok(text)
}

/// The example before the pass and after it, and the latter in RON.
fn example(assignment: &Assignment, source: &str) -> Result<[String; 3]> {
    if assignment.is_collector() {
        return Test::of_heap("", source).map(|it| [it.text, it.expected, String::new()]);
    }
    let arena = Arenas::default();
    let Question { header, before, after } =
        Question::new(&arena, assignment, "example.gtr", source)?;
    let whole = dump::write_any(&header, &after, dump::Format::Ron);
    let start = whole.find("program:").map_or(0, |at| whole[..at].trim_end_matches(' ').len());
    let ron = whole[start..].trim_end().trim_end_matches(')');
    let line = |fault: &Diagnostic| format!("{}: {}\n", fault.place, fault.message);
    let text = refusal(&after).map_or(after.listing().text, |it| it.iter().map(line).collect());
    Ok([before.listing().text, text, ron.into()])
}

fn yours(assignment: &Assignment, cut: &Cut) -> String {
    let own = cut.files.keys().filter(|it| !skeleton::open_holes(assignment, cut, it).is_empty());
    let links = Vec::from_iter(own.map(|file| format!("[`src/{file}`](src/{file})")));
    format!(
        "> **Yours to write: {}.** Start with `cargo test step_1`.\n\
         > All else is given. Look in `src/` and `ir/` where this page sends you, and leave `kit/` and `tests/` alone.",
        links.join(", ")
    )
}

fn steps(assignment: &Assignment, cut: &Cut) -> String {
    let mut table = "| step | holes | turns green | points |\n|---|---|---|---|".to_owned();
    for (index, step) in assignment.steps.iter().enumerate() {
        let open = Vec::from_iter(step.holes.iter().filter(|hole| assignment.open.contains(hole)));
        let file = |hole: &str| skeleton::file_of(cut, hole);
        let by_file = open.chunk_by(|a, b| file(a) == file(b)).map(|holes| {
            let names = Vec::from_iter(holes.iter().map(|hole| format!("`{hole}`")));
            format!("{} in `{}`", names.join(", "), file(holes[0]))
        });
        let (holes, test) =
            (Vec::from_iter(by_file).join("; "), skeleton::test_name(assignment, index));
        table += &format!("\n| {} | {holes} | `cargo test {test}` | {} |", step.name, step.points);
    }
    if assignment.has_closed_holes {
        table += "\n\nOnly the holes in this table are yours. The others that are described below are filled.";
    }
    table
}
