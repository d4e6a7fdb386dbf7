//! The instructor's file. `course/course.toml` is the default, and explains each key.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::assignment::Assignment;
use crate::{Result, files};

#[derive(Clone, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub seed: u64,
    /// How many random programs are graded.
    pub random: usize,
    pub private: Option<PathBuf>,
    pub seconds: u32,
    pub megabytes: u32,
    pub visibility: Visibilities,
    pub assignments: BTreeMap<String, Choices>,
    #[serde(skip)]
    pub checkout: PathBuf,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Visibilities {
    pub visible: Visibility,
    pub hidden: Visibility,
    pub random: Visibility,
}

/// When students see a test's result, in Gradescope's words.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    Visible,
    AfterDueDate,
    AfterPublished,
    Hidden,
}

/// What the instructor has chosen for one assignment.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    pub open: Option<Vec<String>>,
    pub points: BTreeMap<String, u16>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            seed: 131,
            random: 20,
            private: None,
            seconds: 3,
            megabytes: 400,
            visibility: Visibilities::default(),
            assignments: BTreeMap::new(),
            checkout: PathBuf::new(),
        }
    }
}

impl Default for Visibilities {
    fn default() -> Self {
        use Visibility::*;
        Visibilities { visible: Visible, hidden: AfterPublished, random: Visible }
    }
}

impl Settings {
    pub fn read(path: Option<&Path>) -> Result<Settings> {
        let checkout = files::checkout()?;
        let path = path.map_or(checkout.join("course/course.toml"), Path::to_owned);
        let mut settings = Settings { checkout, ..files::read_toml(&path)? };
        settings.private = settings.private.map(|private| files::parent(&path).join(private));
        settings.check().map_err(|fault| format!("{}: {fault}", path.display()))?;
        Ok(settings)
    }

    fn check(&self) -> Result<()> {
        for (key, value, range) in [
            ("random", self.random, 1..=1000),
            ("seconds", self.seconds as usize, 1..=600),
            ("megabytes", self.megabytes as usize, 200..=1 << 20),
        ] {
            if !range.contains(&value) {
                return Err(format!("`{key}` must be from {} to {}", range.start(), range.end()));
            }
        }
        if let Some(private) = self.private.as_ref().filter(|private| !private.is_dir()) {
            return Err(format!("the private tests' folder {} is not there", private.display()));
        }
        self.assignments.keys().try_for_each(|name| Assignment::read(name, self).map(drop))
    }
}
