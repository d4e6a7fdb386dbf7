//! What each verb does.

use std::path::Path;

use garter_ir::dump::Format;

use crate::assignment::Assignment;
use crate::grade::Grader;
use crate::settings::Settings;
use crate::{Bundle, Grade, List, Result, Skeleton};
use crate::{bundle, files, manifest, report, skeleton, submission};

impl List {
    pub fn run(self) -> Result<()> {
        let settings = Settings::read(self.course.as_deref())?;
        let mut text = String::new();
        let Some(name) = self.name else {
            for assignment in Assignment::all(&settings)? {
                text += &format!("{:<9} {}\n", assignment.name, assignment.summary);
            }
            return files::print(&text);
        };
        let assignment = Assignment::read(&name, &settings)?;
        for step in &assignment.steps {
            let open = step.holes.iter().filter(|hole| assignment.open.contains(hole));
            let holes = Vec::from_iter(open.map(String::as_str)).join(" ");
            let line = format!("{:<14} {:>3} points  {holes}", step.name, step.points);
            text += &format!("{}\n", line.trim_end());
        }
        files::print(&text)
    }
}

impl Skeleton {
    pub fn run(self) -> Result<()> {
        let settings = Settings::read(self.course.as_deref())?;
        let assignment = Assignment::read(&self.name, &settings)?;
        files::write_folder(&self.output, |folder| {
            files::write_all(folder, &skeleton::project(&assignment, &settings, self.solution)?)?;
            manifest::trim_lock_file(folder);
            Ok(())
        })
    }
}

impl Grade {
    pub fn run(self) -> Result<()> {
        let settings = Settings::read(self.course.as_deref())?;
        let assignment = Assignment::read(&self.name, &settings)?;
        if !self.dir.is_dir() {
            return Err(format!("{} is not a folder", self.dir.display()));
        }
        let is_class =
            self.csv.is_some() || self.command.is_none() && submission::is_class(&self.dir);
        match (&self.results, &self.csv) {
            (Some(_), Some(_)) => Err("--results is for one submission, and --csv for many".into()),
            (None, Some(_)) if submission::is_project(&self.dir) => {
                Err(format!("{} is one submission, and --csv is for many", self.dir.display()))
            }
            (None, _) if is_class => self.grade_class(&self.grader(&assignment, &settings)?),
            _ => self.grade_one(&self.grader(&assignment, &settings)?),
        }
    }

    fn grader<'a>(
        &'a self,
        assignment: &'a Assignment,
        settings: &'a Settings,
    ) -> Result<Grader<'a>> {
        let format = match (self.with_format.as_deref(), &self.command) {
            (Some("ron"), _) | (None, Some(_)) => Format::Ron,
            (Some("json"), _) | (None, None) => Format::Json,
            (Some(other), _) => {
                return Err(format!("--with-format is `ron` or `json`, not `{other}`"));
            }
        };
        let (command, workshop) = (self.command.as_deref(), self.workshop.as_deref());
        Grader::new(assignment, settings, command, format, workshop, self.as_user)
    }

    fn grade_one(&self, grader: &Grader) -> Result<()> {
        let report = grader.grade(&self.dir)?;
        let printed = files::print(&report.text(self.reveal));
        if let Some(results) = &self.results {
            files::write(results, report.gradescope().as_bytes())?;
        }
        printed
    }

    fn grade_class(&self, grader: &Grader) -> Result<()> {
        let folders = submission::folders(&self.dir)?;
        if folders.is_empty() {
            return Err(format!("{} has no folder in it to grade", self.dir.display()));
        }
        let mut table = report::csv_heading(grader.assignment);
        for (index, folder) in folders.iter().enumerate() {
            let name = folder.file_name().unwrap_or_default().to_string_lossy();
            eprint!("[{}/{}] {}: ", index + 1, folders.len(), name.escape_debug());
            let report = grader.grade(folder)?;
            eprintln!("{} / {}", report.score(), report.most());
            table += &report.csv_row(&name);
        }
        match self.csv.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => files::write(path, table.as_bytes()),
            None => files::print(&table),
        }
    }
}

impl Bundle {
    pub fn run(self) -> Result<()> {
        let settings = Settings::read(self.course.as_deref())?;
        let assignment = Assignment::read(&self.name, &settings)?;
        files::write(&self.output, &bundle::zip(&assignment, &settings)?)
    }
}
