//! A step of an assignment, its tests, and how a skeleton stores them.

use std::{fs, io, path::Path};

use serde::{Deserialize, Serialize};

use crate::{Call, Criterion};

/// The folder of a skeleton that has the tests: a folder a step.
pub const CASES: &str = "tests/cases";

/// A part of an assignment that is scored on its own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Step {
    /// Such as `unification`.
    pub name: String,
    /// What an answer must meet, beyond passing its checker.
    pub criteria: Vec<Criterion>,
    /// Of the cost that our pass saves, the percentage that an answer must save.
    pub bar: u64,
    /// Its tests.
    pub tests: Vec<Test>,
}

/// One question for a pass.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Test {
    /// Unique in its step.
    pub name: String,
    /// The program's source, or the call, as people read it.
    pub text: String,
    /// What the pass is sent.
    #[serde(skip)]
    pub question: String,
    /// What our pass answers. Any answer that meets the step's criteria is as good.
    #[serde(skip)]
    pub expected: String,
    /// Whether the program must be refused.
    pub is_at_fault: bool,
    /// What the answer is run on. The pass never sees these.
    pub inputs: Vec<String>,
}

impl Test {
    /// Whether it calls one hole's function, and not the whole pass.
    pub fn is_call(&self) -> bool {
        self.question.starts_with(Call::PREFIX)
    }
}

impl Step {
    /// The files that store this step, by their paths in a skeleton.
    pub fn files(&self) -> Vec<(String, String)> {
        let folder = format!("{CASES}/{}", self.name);
        let index = serde_json::to_string_pretty(self).expect("a step can be written");
        let mut files = vec![(format!("{folder}/step.json"), index + "\n")];
        for Test { name, question, expected, .. } in &self.tests {
            files.push((format!("{folder}/{name}.in.ron"), question.clone()));
            files.push((format!("{folder}/{name}.out.ron"), expected.clone()));
        }
        files
    }

    /// Reads back what [`files`](Self::files) gave.
    pub(crate) fn read(project: &Path, name: &str) -> io::Result<Step> {
        let read = |file: &str| fs::read_to_string(project.join(CASES).join(name).join(file));
        let mut step: Step = serde_json::from_str(&read("step.json")?)?;
        for test in &mut step.tests {
            test.question = read(&format!("{}.in.ron", test.name))?;
            test.expected = read(&format!("{}.out.ron", test.name))?;
        }
        Ok(step)
    }
}
