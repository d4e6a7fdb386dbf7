//! Shrinks a test that fails. Each smaller program needs a new question and our answer to it, so
//! this needs our passes.

use std::time::{Duration, Instant};

use garter_ir::dump::{self, Format};
use garter_ir::{Header, Program};

use crate::{Criterion, Finding, Guide, Step, Test, settles};

/// The search ends after this, with the smallest program so far.
const PATIENCE: Duration = Duration::from_secs(45);
/// Or after so many more runs have run out of time.
const MOST_TIMEOUTS: usize = 3;

/// Takes a dump through our passes, as far as the one named. The result may be a refusal.
type Ours<'o> = &'o dyn Fn(&str, &str) -> Option<String>;

impl Guide {
    /// A test as small as can be found that fails as this one does, and how it fails.
    pub fn shrink(
        &self,
        step: &Step,
        (test, finding): (&Test, &Finding),
        ours: Ours,
        fails: &dyn Fn(&Test) -> Option<Finding>,
    ) -> (Test, Finding) {
        let mut smallest = (test.clone(), finding.clone());
        let (Ok((header, _)), None) = (dump::read(&test.question), finding.empty_hole()) else {
            return smallest;
        };
        let (start, mut timeouts) = (Instant::now(), 0);
        let parse = |text: &str| {
            let tree = ours(&unread(&header, text, Format::Json), "parse");
            tree.filter(|tree| !dump::read(tree).is_ok_and(|it| is_refusal(&it.1)))
                .unwrap_or_default()
        };
        garter_ir::shrink(&test.text, parse, |text| {
            if start.elapsed() > PATIENCE || timeouts == MOST_TIMEOUTS {
                return None;
            }
            let failure = self.like(step, test, &header, text, ours).and_then(|test| {
                let found = fails(&test)?;
                timeouts += usize::from(found.timed_out());
                (found.kind == finding.kind && found.empty_hole().is_none())
                    .then_some((test, found))
            });
            Some(failure.map(|failure| smallest = failure).is_some())
        });
        smallest
    }

    /// A test that is like `model`, but has another program.
    fn like(
        &self,
        step: &Step,
        model: &Test,
        header: &Header,
        text: &str,
        ours: Ours,
    ) -> Option<Test> {
        let format = Format::of(&model.question);
        let mut earlier = unread(header, text, format);
        if header.pass != "source" {
            earlier = ours(&earlier, self.after.as_ref().unwrap_or(&header.pass))?;
        }
        let (made, before) = dump::read(&earlier).ok().filter(|it| !is_refusal(&it.1))?;
        let header = Header { pass: header.pass.clone(), ..made };
        let question = dump::write(&header, &before, format);
        let expected = ours(&question, &self.pass)?;
        let (_, after) = dump::read(&expected).ok()?;

        let mut inputs = model.inputs.clone();
        inputs.retain(|input| settles(&before, &header, input).is_some());
        let is_fair = step.criteria.iter().all(|criterion| match criterion {
            Criterion::Behaviour => !inputs.is_empty(),
            Criterion::Saves(cost) => cost.of(&after) < cost.of(&before),
            _ => true,
        });
        (is_fair && is_refusal(&after) == model.is_at_fault).then(|| Test {
            text: text.into(),
            question,
            expected,
            inputs,
            ..model.clone()
        })
    }
}

/// The dump of a text that no pass has read, with the options of `header`.
fn unread(header: &Header, text: &str, format: Format) -> String {
    let new = Header::new(header.language, &header.sources[0].name, text);
    dump::write(&Header { options: header.options.clone(), ..new }, &Program::Source, format)
}

fn is_refusal(program: &Program) -> bool {
    matches!(program, Program::Refused(_))
}
