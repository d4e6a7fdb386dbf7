//! A submission's marks: as text, as Gradescope's `results.json`, and as a row of CSV.

use serde_json::{Value, json};

use crate::assignment::Assignment;
use crate::marks::Mark;
use crate::settings::Visibility;

pub struct Report<'a> {
    pub assignment: &'a Assignment,
    /// If not, a note says why, and there is no score.
    pub is_graded: bool,
    /// What concerns the whole submission. Students may see these.
    pub notes: Vec<String>,
    pub marks: Vec<Mark>,
    pub leaderboard: Option<(String, u64)>,
}

impl Report<'_> {
    fn score(&self) -> f64 {
        points(self.marks.iter().map(|mark| mark.score).sum())
    }

    fn most(&self) -> f64 {
        points(self.marks.iter().map(|mark| mark.most).sum())
    }

    pub fn total(&self) -> String {
        if self.is_graded {
            format!("{} / {}", self.score(), self.most())
        } else {
            "not graded".into()
        }
    }

    /// Unless they are to be revealed, the tests that students may not see yet give only marks.
    pub fn text(&self, reveal: bool) -> String {
        let mut text =
            String::from_iter(self.notes.iter().map(|it| format!("{}\n\n", it.trim_end())));
        if !self.is_graded {
            return text;
        }
        let mut shown = vec![];
        for mark in
            self.marks.iter().filter(|mark| reveal || mark.visibility == Visibility::Visible)
        {
            if let Some(failure) = mark.failure.as_ref().filter(|_| !shown.contains(&mark.index)) {
                shown.push(mark.index);
                text += &format!("== {}: the smallest failure\n{failure}\n", self.title(mark));
            }
        }
        for mark in
            self.marks.iter().filter(|it| it.failure.is_some() && !shown.contains(&it.index))
        {
            let (title, failed) = (self.title(mark), mark.tests - mark.passed);
            text += &format!(
                "== {title}: {failed} of {} fail. An instructor sees why with --reveal.\n\n",
                mark.tests
            );
        }
        for (index, step) in self.assignment.steps.iter().enumerate() {
            let marks = || self.marks.iter().filter(|mark| mark.index == index);
            let counts =
                marks().map(|it| format!("{} {}/{}", it.group.name(), it.passed, it.tests));
            let counts = Vec::from_iter(counts).join(", ");
            let most = points(marks().map(|mark| mark.most).sum());
            text += &match self.step_score(index) {
                Some(score) => format!("{:<14} {score:>6} / {most:<6} {counts}\n", step.name),
                None => format!("{:<14} not scored\n", step.name),
            };
        }
        if let Some((name, value)) = &self.leaderboard {
            text += &format!("Leaderboard: {value} {name}\n");
        }
        text + &format!("Score for {}: {}\n", self.assignment.name, self.total())
    }

    pub fn gradescope(&self) -> String {
        let tests = self.marks.iter().enumerate().map(|(position, mark)| {
            let mut output = format!("{} of {} tests pass.\n", mark.passed, mark.tests);
            output.extend(mark.failure.iter().map(|it| format!("\nThe smallest failure.\n{it}")));
            let earlier = self.marks[..position].iter().filter(|it| it.index == mark.index).count();
            json!({
                "name": self.title(mark),
                "number": format!("{}.{}", mark.index + 1, earlier + 1),
                "score": points(mark.score),
                "max_score": points(mark.most),
                "status": if mark.passed == mark.tests { "passed" } else { "failed" },
                "output": output,
                "output_format": "text",
                "visibility": mark.visibility,
            })
        });
        let entry =
            |(name, value): &(String, u64)| json!({"name": name, "value": value, "order": "asc"});
        let results = json!({
            "score": self.score(),
            "output": self.notes.join("\n\n"),
            "output_format": "text",
            "stdout_visibility": "hidden",
            "tests": Value::from_iter(tests),
            "leaderboard": Value::from_iter(self.leaderboard.iter().map(entry)),
        });
        format!("{results:#}\n")
    }

    pub fn csv_row(&self, name: &str) -> String {
        let steps = (0..self.assignment.steps.len()).map(|index| self.step_score(index));
        let cell = |score: Option<f64>| {
            score.filter(|_| self.is_graded).map(|it| it.to_string()).unwrap_or_default()
        };
        let mut cells = vec![text_cell(name), cell(Some(self.score())), self.most().to_string()];
        cells.extend(steps.map(cell));
        cells.push(self.leaderboard.as_ref().map(|(_, it)| it.to_string()).unwrap_or_default());
        let notes = Vec::from_iter(self.notes.iter().filter_map(|note| note.lines().next()));
        cells.push(text_cell(&notes.join(" ")));
        cells.join(",") + "\n"
    }

    fn title(&self, mark: &Mark) -> String {
        match (&self.assignment.steps[mark.index].name, mark.group.name()) {
            (step, group) if step == group => group.into(),
            (step, group) => format!("{step} ({group})"),
        }
    }

    fn step_score(&self, index: usize) -> Option<f64> {
        let scores = self.marks.iter().filter(|mark| mark.index == index).map(|mark| mark.score);
        scores.reduce(|a, b| a + b).map(points)
    }
}

pub fn csv_heading(assignment: &Assignment) -> String {
    let steps = Vec::from_iter(assignment.steps.iter().map(|step| step.name.as_str()));
    format!("submission,score,max_score,{},leaderboard,notes\n", steps.join(","))
}

/// A quoted cell. A spreadsheet would run one that starts like a formula, so that gets a `'`.
fn text_cell(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}

fn points(hundredths: u64) -> f64 {
    hundredths as f64 / 100.0
}
