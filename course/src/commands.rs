//! What each verb does.

use std::{env, fs, path::Path};

use garter_ir::dump::Format;

use crate::assignment::Assignment;
use crate::class::{self, Work};
use crate::grade::Grader;
use crate::report::Report;
use crate::sandbox::Sandbox;
use crate::settings::Settings;
use crate::wall::Wall;
use crate::{Bundle, Grade, List, Result, Skeleton};
use crate::{archive, bundle, files, manifest, report, skeleton, submission};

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
        let format = match (self.with_format.as_deref(), &self.command) {
            (Some("ron"), _) | (None, Some(_)) => Format::Ron,
            (Some("json"), _) | (None, None) => Format::Json,
            (Some(other), _) => {
                return Err(format!("--with-format is `ron` or `json`, not `{other}`"));
            }
        };
        let scratch = tempfile::tempdir().map_err(files::cannot("write", &env::temp_dir()))?;
        let folder = self.folder(scratch.path())?;
        let is_class = match (&self.results, &self.csv) {
            (Some(_), Some(_)) => {
                return Err("--results is for one submission, and --csv for many".into());
            }
            (None, Some(_)) if submission::is_project(folder) => {
                return Err(format!(
                    "{} is one submission, and --csv is for many",
                    self.dir.display()
                ));
            }
            (None, None) => self.command.is_none() && class::is_class(folder),
            (_, csv) => csv.is_some(),
        };
        if let Some(feedback) = &self.feedback {
            fs::create_dir_all(feedback).map_err(files::cannot("write", feedback))?;
        }

        let secrets = [&*settings.checkout, &self.dir, folder].into_iter().chain(self.own_paths());
        let wall = Wall::new(&Vec::from_iter(secrets.chain(settings.private.as_deref())));
        let (command, workshop) = (self.command.as_deref(), self.workshop.as_deref());
        let sandbox = self.sandbox(&settings, &wall);
        let mut grader = Grader::new(&assignment, &settings, command, format, workshop, sandbox)?;
        grader.explains = !is_class || self.feedback.is_some();
        if is_class { self.grade_class(&grader, folder) } else { self.grade_one(&grader, folder) }
    }

    /// DIR, or where it has been unpacked.
    fn folder<'p>(&'p self, scratch: &'p Path) -> Result<&'p Path> {
        if self.dir.is_dir() {
            return Ok(&self.dir);
        } else if !self.dir.canonicalize().is_ok_and(|it| archive::is_zip(&it)) {
            return Err(format!("{} is not a folder or a zip", self.dir.display()));
        }
        archive::unpack(&self.dir, scratch, &mut { class::CLASS }).map(|()| scratch)
    }

    /// What the command line names that is the instructor's, and no submission.
    fn own_paths(&self) -> impl Iterator<Item = &Path> {
        [&self.csv, &self.feedback, &self.course, &self.workshop]
            .into_iter()
            .filter_map(|it| it.as_deref())
    }

    /// Says so if there can be no wall.
    fn sandbox<'w>(&self, settings: &Settings, wall: &'w Wall) -> Sandbox<'w> {
        let Settings { seconds, megabytes, .. } = *settings;
        let walled = Sandbox { seconds, megabytes, user: self.as_user, wall: Some(wall) };
        let obstacle =
            if self.no_wall { Some("you gave --no-wall".into()) } else { walled.obstacle() };
        let Some(why) = obstacle else { return walled };
        let user = self.as_user.map_or("you".into(), |user| format!("user {user}"));
        eprintln!(
            "There is no wall, since {why}. Submissions run as {user}, with the network and that user's files."
        );
        Sandbox { wall: None, ..walled }
    }

    fn grade_one(&self, grader: &Grader, folder: &Path) -> Result<()> {
        let report = grader.grade(&Work::of(folder));
        let printed = files::print(&report.text(self.reveal));
        if let Some(results) = &self.results {
            files::write(results, report.gradescope().as_bytes())?;
        }
        let path = self.dir.canonicalize().unwrap_or_default();
        self.give_feedback(&path.file_name().unwrap_or_default().to_string_lossy(), &report)
            .and(printed)
    }

    fn grade_class(&self, grader: &Grader, folder: &Path) -> Result<()> {
        let own = Vec::from_iter(self.own_paths().chain(grader.settings.private.as_deref()));
        let roster = class::roster(folder, &own)?;
        if roster.is_empty() {
            return Err(format!("{} has nothing in it to grade", self.dir.display()));
        }
        let (mut table, mut given) = (report::csv_heading(grader.assignment), Ok(()));
        for (index, (name, work)) in roster.iter().enumerate() {
            eprint!("[{}/{}] {}: ", index + 1, roster.len(), name.escape_debug());
            let report = grader.grade(work);
            eprintln!("{}", report.total());
            table += &report.csv_row(name);
            // A report that cannot be written does not cost the class its marks.
            given = given.and(self.give_feedback(name, &report));
        }
        let written = match self.csv.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => files::write(path, table.as_bytes()),
            None => files::print(&table),
        };
        written.and(given)
    }

    fn give_feedback(&self, name: &str, report: &Report) -> Result<()> {
        let Some(folder) = &self.feedback else { return Ok(()) };
        files::write(&folder.join(format!("{name}.txt")), report.text(self.reveal).as_bytes())
    }
}

impl Bundle {
    pub fn run(self) -> Result<()> {
        let settings = Settings::read(self.course.as_deref())?;
        let assignment = Assignment::read(&self.name, &settings)?;
        files::write(&self.output, &bundle::zip(&assignment, &settings)?)
    }
}
