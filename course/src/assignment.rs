//! An assignment: what its `assignment.toml` says, as the instructor's file changes it.

use std::path::PathBuf;

use garter_kit::{Criterion, Guide, Hint};
use serde::Deserialize;

use crate::settings::{Choices, Settings};
use crate::{Result, files};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Assignment {
    /// The name of its folder, and of its pass.
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    pub folder: PathBuf,
    /// The holes that students fill, in the order of the steps.
    #[serde(skip)]
    pub open: Vec<String>,
    /// Whether the instructor has left some holes filled.
    #[serde(skip)]
    pub has_closed_holes: bool,
    /// The names of the steps, with those whose holes are all closed.
    #[serde(skip)]
    pub all_steps: Vec<String>,
    pub summary: String,
    /// The crate that has the pass, from the root of the checkout.
    pub source: PathBuf,
    /// The `-O` level at which questions are compiled.
    #[serde(default)]
    pub level: u8,
    /// The pass whose result is the question, if that is not the one just before.
    pub after: Option<String>,
    pub criteria: Vec<Criterion>,
    /// Whether the pass refuses some programs, so that half the random ones should be at fault.
    #[serde(default)]
    pub refuses: bool,
    pub leaderboard: Option<Leaderboard>,
    /// The steps that earn points. One whose holes are all closed is left out.
    #[serde(rename = "step")]
    pub steps: Vec<Step>,
    /// The usual mistakes, by which a failure names its likely hole.
    #[serde(default, rename = "hint")]
    pub hints: Vec<Hint>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub name: String,
    pub points: u16,
    /// The holes that are written, or extended, in this step.
    #[serde(default)]
    pub holes: Vec<String>,
    /// The percentage of our saving that an answer must reach.
    #[serde(default)]
    pub bar: u64,
    /// Whether its programs come from the generator.
    #[serde(default)]
    pub random: bool,
}

/// A figure from the interpreter, summed over the visible programs. Lower is better.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Leaderboard {
    pub name: String,
    pub count: Count,
    /// The last of our passes to run on the answer before it is interpreted.
    pub through: Option<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Count {
    Steps,
    Checks,
    Bytes,
}

impl Assignment {
    /// Every assignment, in the order of the pipeline.
    pub fn all(settings: &Settings) -> Result<Vec<Assignment>> {
        names(settings)?.iter().map(|name| Assignment::read(name, settings)).collect()
    }

    pub fn read(name: &str, settings: &Settings) -> Result<Assignment> {
        among("assignment", name, &names(settings)?)?;
        let folder = settings.checkout.join("course/assignments").join(name);
        let plain = files::read_toml(&folder.join("assignment.toml"))?;
        let mut assignment = Assignment { name: name.into(), folder, ..plain };
        let choices = settings.assignments.get(name).cloned().unwrap_or_default();
        assignment.follow(choices).map_err(|fault| format!("in `{name}`, {fault}"))?;
        Ok(assignment)
    }

    /// What helps with a failure. It speaks only of holes that are open.
    pub fn guide(&self) -> Guide {
        let mut guide = Guide::default();
        (guide.pass, guide.after) = (self.name.clone(), self.after.clone());
        guide.hints =
            self.hints.iter().filter(|it| self.open.contains(&it.hole)).cloned().collect();
        for Step { name, holes, .. } in &self.steps {
            let open = holes.iter().filter(|hole| self.open.contains(hole));
            guide.steps.push((name.clone(), open.cloned().collect()));
        }
        guide
    }

    fn follow(&mut self, choices: Choices) -> Result<()> {
        let mut holes: Vec<String> = vec![];
        for hole in self.steps.iter().flat_map(|step| &step.holes) {
            holes.extend((!holes.contains(hole)).then(|| hole.clone()));
        }
        let open = choices.open.unwrap_or(holes.clone());
        open.iter().try_for_each(|hole| among("hole", hole, &holes))?;
        self.hints.iter().try_for_each(|hint| among("hole", &hint.hole, &holes))?;
        if open.is_empty() {
            return Err("no hole is open".into());
        }
        self.has_closed_holes = holes.iter().any(|hole| !open.contains(hole));
        self.open = holes.into_iter().filter(|hole| open.contains(hole)).collect();

        self.all_steps = self.steps.iter().map(|step| step.name.clone()).collect();
        choices.points.keys().try_for_each(|step| among("step", step, &self.all_steps))?;
        for step in &mut self.steps {
            step.points = choices.points.get(&step.name).copied().unwrap_or(step.points);
        }
        self.steps
            .retain(|step| step.holes.is_empty() || step.holes.iter().any(|it| open.contains(it)));
        Ok(())
    }
}

pub fn names(settings: &Settings) -> Result<Vec<String>> {
    let folders = files::entries(&settings.checkout.join("course/assignments"))?;
    let folders = folders.iter().filter(|folder| folder.join("assignment.toml").is_file());
    let mut names =
        Vec::from_iter(folders.filter_map(|it| it.file_name()?.to_str().map(String::from)));
    let header = garter_ir::Header::new(garter_ir::Language::Garter, "", "");
    let passes = garterc::schedule(&header);
    names.sort_by_key(|name| passes.iter().position(|pass| pass.name() == name));
    Ok(names)
}

fn among(kind: &str, name: &str, names: &[String]) -> Result<()> {
    match names.iter().any(|known| known == name) {
        true => Ok(()),
        false => Err(format!("there is no {kind} `{name}`: there are {}", names.join(", "))),
    }
}
