//! `garterc reduce FILE`: reduces a λ-term, one step a line, or checks an Elsa file.

use garter_ir::{Arenas, Diagnostic, Header, Program};
use garter_lab::{Order, Reduction, check_elsa};

use super::{Command, flags::choose, input::Input, sheet::Sheet};
use crate::{Failure, files};

/// The steps that are shown take at most so many bytes. Further ones are taken in silence.
const MAX_REDUCTION_SHOWN: usize = 16 << 20;
/// The same for a reduction that is stopped, of which only the start is of interest.
const MAX_SHOWN_IF_STOPPED: usize = 8 << 10;

/// Reduces a λ-term one step a line, or checks the steps in an Elsa file.
#[derive(argh::FromArgs, argh::ArgsInfo)]
#[argh(help_triggers("-h", "--help"))]
#[argh(example = "{command_name} examples/lambda-calculi/church-arithmetic.lam --quiet\n\
                  {command_name} -e '(\\x. \\z. x) z' --order value\n\
                  {command_name} examples/lambda-calculi/booleans.lc")]
pub(super) struct Reduce {
    /// a .lam or .lc file, or - for standard input
    #[argh(positional)]
    file: Vec<String>,
    /// the term, in the place of a file
    #[argh(option, short = 'e', arg_name = "text")]
    expression: Option<String>,
    /// normal (the default), applicative, name or value
    #[argh(option)]
    order: Option<String>,
    /// stop after so many steps (10000 by default)
    #[argh(option, default = "10_000", arg_name = "n")]
    steps: u64,
    /// print the last term alone
    #[argh(switch)]
    quiet: bool,
    /// lambda or elsa; by default the text tells
    #[argh(option)]
    lang: Option<String>,
    /// text (the default) or latex
    #[argh(option)]
    format: Option<String>,
    /// leave the answers out, for a worksheet
    #[argh(switch)]
    blank: bool,
    /// write LaTeX that another document can input
    #[argh(switch)]
    fragment: bool,
    /// fit so many columns, or a length such as 307pt
    #[argh(option)]
    width: Option<String>,
    /// keep to these rows, as in 5-9
    #[argh(option, arg_name = "a-b")]
    rows: Option<String>,
    /// the file to write, in the place of standard output
    #[argh(option, short = 'o', arg_name = "file")]
    output: Option<String>,
}

impl Command for Reduce {
    fn execute(self) -> Result<(), Failure> {
        let orders = [
            ("normal", Order::Normal),
            ("applicative", Order::Applicative),
            ("name", Order::Name),
            ("value", Order::Value),
        ];
        let order = choose("--order", self.order.as_deref().unwrap_or("normal"), &orders)?;
        let languages = [("lambda", false), ("elsa", true)];
        let is_elsa =
            self.lang.as_deref().map(|it| choose("--lang", it, &languages)).transpose()?;
        let (width, rows) = (self.width.as_deref(), self.rows.as_deref());
        let sheet = Sheet::new(self.format.as_deref(), self.fragment, width, rows)?;
        let arena = Arenas::default();
        let input = Input {
            files: &self.file,
            expression: self.expression.as_deref(),
            lang: Some("lambda"),
            ..Input::default()
        };
        let mut compilation = input.request()?.open(&arena)?;
        let parsed = compilation.run_through("parse");
        if is_elsa.unwrap_or_else(|| parsed.is_err() && looks_like_elsa(compilation.header())) {
            return self.check(compilation.header(), &sheet);
        }
        parsed?;
        let Some(Program::Syntax(program)) = compilation.program().closed() else {
            return Err(Failure::Usage("`reduce` takes a source, or a dump from `parse`".into()));
        };
        let refused = |fault| Failure::refused(compilation.header(), vec![fault]);
        let reduction = Reduction::new(program, order, self.steps).map_err(refused)?;

        let mut last = reduction.clone();
        let ending = last.finish().map_err(refused);
        let room = if ending.is_ok() { MAX_REDUCTION_SHOWN } else { MAX_SHOWN_IF_STOPPED };
        let mut terms = reduction.steps(if self.quiet && !self.blank { 0 } else { room });
        let term = last.term().to_string();
        terms.push(if ending.is_ok() || term.len() <= room { term } else { last.excerpt() });
        let text = if sheet.is_plain() && !self.blank {
            let encoding = last.encoding().filter(|_| !self.quiet && ending.is_ok());
            let encoding = encoding.map(|it| format!("That is {it}.\n")).unwrap_or_default();
            format!("{}\n{encoding}", terms.join("\n→ "))
        } else {
            sheet.set(&last.page(&terms, self.blank))?
        };
        files::write(self.output.as_deref(), &text).and(ending)
    }
}

impl Reduce {
    /// Checks an Elsa file.
    fn check(&self, header: &Header, sheet: &Sheet) -> Result<(), Failure> {
        if !sheet.is_plain() || self.blank || self.order.is_some() {
            let message = "an Elsa file has its own steps, which are only checked: it takes no --order, and is set on no page";
            return Err(Failure::Usage(message.into()));
        }
        let refused = |faults: Vec<Diagnostic>| Failure::refused(header, faults);
        let checked = check_elsa(&header.sources[0].text).map_err(|fault| refused(vec![fault]))?;
        let right = Vec::from_iter(checked.evals.iter().filter(|(_, is_right)| *is_right));
        let lines = right.iter().filter(|_| !self.quiet).map(|(name, _)| format!("OK {name}\n"));
        let evals = if checked.evals.len() == 1 { "eval" } else { "evals" };
        let count = format!("{} of {} {evals} passed.\n", right.len(), checked.evals.len());
        files::write(self.output.as_deref(), &String::from_iter(lines.chain([count])))?;
        if checked.faults.is_empty() { Ok(()) } else { Err(refused(checked.faults)) }
    }
}

/// Whether a text that is no λ-term was meant for Elsa.
fn looks_like_elsa(header: &Header) -> bool {
    header.sources.first().is_some_and(|it| garter_driver::is_meant_for_elsa(&it.name, &it.text))
}
