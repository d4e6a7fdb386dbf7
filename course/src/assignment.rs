//! An assignment: what its `assignment.toml` says, as the instructor's file changes it.

use std::path::PathBuf;

use garter_ir::{Header, Language};
use garter_kit::{Criterion, Demand, Guide, Hint};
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
    /// The folder of that crate in which the modules of `lib.rs` are, if not `src`.
    pub modules: Option<PathBuf>,
    /// The crates that the pass may use, if not those of its crate.
    pub crates: Option<Vec<String>>,
    /// The `-O` level at which questions are compiled.
    #[serde(default)]
    pub level: u8,
    /// The pass whose result is the question, if that is not the one just before.
    pub after: Option<String>,
    #[serde(default)]
    pub criteria: Vec<Criterion>,
    pub demand: Option<Demand>,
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
    Calls,
    Tests,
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

    /// Whether its questions are heaps. It is then no pass.
    pub fn is_collector(&self) -> bool {
        self.demand == Some(Demand::Survivors)
    }

    /// The file of the handout's example.
    pub fn example(&self) -> String {
        format!("example.{}", self.guide().ending())
    }

    /// What helps with a failure. It speaks only of holes that are open.
    pub fn guide(&self) -> Guide {
        let mut guide = Guide::default();
        let earlier = earlier_passes(&self.name, self.level).unwrap_or_default();
        (guide.pass, guide.demand) = (self.name.clone(), self.demand);
        guide.after = self.after.clone().or(earlier.last().cloned());
        // `--without` takes a pass's first name for all its runs.
        let skipped = earlier.iter().skip_while(|it| Some(*it) != guide.after.as_ref()).skip(1);
        guide.without = skipped.filter(|it| !it.contains('-')).cloned().collect();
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
    names.sort_by_key(|name| earlier_passes(name, 2).map_or(usize::MAX, |it| it.len()));
    Ok(names)
}

/// The names of the passes before this one, if it runs at this level.
pub fn earlier_passes(pass: &str, level: u8) -> Option<Vec<String>> {
    let mut header = Header::new(Language::Garter, "", "");
    header.options.level = level;
    let mut names =
        Vec::from_iter(garter_driver::schedule(&header).iter().map(|it| it.name().into()));
    names.truncate(names.iter().position(|name| name == pass)?);
    Some(names)
}

fn among(kind: &str, name: &str, names: &[String]) -> Result<()> {
    match names.iter().any(|known| known == name) {
        true => Ok(()),
        false => Err(format!("there is no {kind} `{name}`: there are {}", names.join(", "))),
    }
}
