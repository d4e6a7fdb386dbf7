//! Shrinks a test that fails. Each smaller program needs a new question and our answer to it, so
//! this needs our passes.

use std::cell::Cell;
use std::time::{Duration, Instant};

use garter_ir::dump::{self, Format};
use garter_ir::{AnyStage, Header, Program};

use crate::{Criterion, Finding, Guide, Step, Test, heap, refusal, settles_any, unfairness};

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
        let (start, timeouts) = (Instant::now(), Cell::new(0));
        let is_over = || start.elapsed() > PATIENCE || timeouts.get() == MOST_TIMEOUTS;
        let fails_alike = |test: &Test| {
            let found = fails(test)?;
            timeouts.set(timeouts.get() + usize::from(found.timed_out()));
            (found.kind == finding.kind && found.empty_hole().is_none()).then_some(found)
        };
        let (header, before) = match dump::read_any(&test.question) {
            _ if finding.empty_hole().is_some() => return smallest,
            Ok(read) => read,
            Err(_) => return heap::shrink(smallest, |it| (!is_over()).then(|| fails_alike(it))?),
        };
        let parse = |text: &str| {
            let tree = ours(&unread(&header, text, Format::Json), "parse");
            tree.filter(|tree| dump::read_any(tree).is_ok_and(|it| refusal(&it.1).is_none()))
                .unwrap_or_default()
        };
        garter_ir::shrink(&test.text, parse, |text| {
            if is_over() {
                return None;
            }
            let like = self.like(step, test, (&header, before.stage()), text, ours);
            let failure = like.and_then(|test| fails_alike(&test).map(|found| (test, found)));
            Some(failure.map(|failure| smallest = failure).is_some())
        });
        smallest
    }

    /// A test that is like `model`, but has another program.
    fn like(
        &self,
        step: &Step,
        model: &Test,
        (header, stage): (&Header, AnyStage),
        text: &str,
        ours: Ours,
    ) -> Option<Test> {
        let format = Format::of(&model.question);
        let mut earlier = unread(header, text, format);
        if let Some(after) = &self.after {
            earlier = ours(&earlier, after)?;
        }
        let (made, before) = dump::read_any(&earlier).ok().filter(|it| it.1.stage() == stage)?;
        let header = Header { pass: header.pass.clone(), ..made };
        let question = dump::write_any(&header, &before, format);
        let expected = ours(&question, &self.pass)?;
        let (_, after) = dump::read_any(&expected).ok()?;

        let mut inputs = model.inputs.clone();
        inputs.retain(|input| settles_any(&before, &header, input).is_some());
        let is_alike = after.stage() == dump::read_any(&model.expected).ok()?.1.stage();
        let can_run = !inputs.is_empty() || !step.criteria.contains(&Criterion::Behaviour);
        let unfair =
            || unfairness((&step.criteria, self.demand), &header, [&before, &after], &inputs);
        (is_alike && can_run && unfair().is_none()).then(|| Test {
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
