//! The handout: an assignment's `handout.md`, with what is generated in the place of each line
//! such as `{{after}}`. So its dumps are real, and its steps are the instructor's.

use garter_ir::{Arenas, dump};

use crate::assignment::Assignment;
use crate::holes::Cut;
use crate::question::Question;
use crate::settings::Settings;
use crate::{Result, files, skeleton};

pub fn write(assignment: &Assignment, settings: &Settings, cut: &Cut) -> Result<String> {
    let arena = Arenas::default();
    let source = files::read(&assignment.folder.join("example.gtr"))?;
    let example = Question::new(&arena, assignment, "example.gtr", &source)?;
    let template = files::read(&assignment.folder.join("handout.md"))?.replace(
        "{{working}}\n",
        &files::read(&settings.checkout.join("course/skeleton/working.md"))?,
    );
    let fenced = |language: &str, text: &str| format!("```{language}\n{}\n```", text.trim_end());
    let mut text = String::new();
    for line in template.lines() {
        text += &match line {
            "{{source}}" => fenced("text", &source),
            "{{before}}" => fenced("text", &example.before.listing().text),
            "{{after}}" => fenced("text", &example.after.listing().text),
            "{{after ron}}" => {
                let whole = dump::write(&example.header, &example.after, dump::Format::Ron);
                let start =
                    whole.find("program:").map_or(0, |at| whole[..at].trim_end_matches(' ').len());
                fenced("ron", whole[start..].trim_end().trim_end_matches(')'))
            }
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
