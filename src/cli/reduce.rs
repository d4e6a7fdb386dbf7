//! `garterc reduce FILE`: reduces a λ-term, one step a line.

use garter_ir::{Arenas, Program};
use garter_lab::{Order, Reduction};

use super::{Command, flags::choose, input::Input, sheet::Sheet};
use crate::{Failure, files};

/// The steps that are shown take at most so many bytes. Further ones are taken in silence.
const MAX_REDUCTION_SHOWN: usize = 16 << 20;

/// Reduces a λ-term, one step a line.
#[derive(argh::FromArgs, argh::ArgsInfo)]
#[argh(help_triggers("-h", "--help"))]
#[argh(example = "{command_name} examples/lambda-calculi/church-arithmetic.lam --quiet\n\
                  {command_name} -e '(\\x. \\z. x) z' --order value")]
pub(super) struct Reduce {
    /// a .lam file, or - for standard input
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
    /// lambda, the only language that can be reduced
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
        let lang = Some(choose(
            "--lang",
            self.lang.as_deref().unwrap_or("lambda"),
            &[("lambda", "lambda")],
        )?);
        let (width, rows) = (self.width.as_deref(), self.rows.as_deref());
        let sheet = Sheet::new(self.format.as_deref(), self.fragment, width, rows)?;
        let arena = Arenas::default();
        let input = Input {
            files: &self.file,
            expression: self.expression.as_deref(),
            lang,
            ..Input::default()
        };
        let mut compilation = input.request()?.open(&arena)?;
        compilation.run_through("parse")?;
        let Some(Program::Syntax(program)) = compilation.program().closed() else {
            return Err(Failure::Usage("`reduce` takes a source, or a dump from `parse`".into()));
        };
        let refused = |fault| Failure::refused(compilation.header(), vec![fault]);
        let mut reduction = Reduction::new(program, order, self.steps).map_err(refused)?;

        let (mut room, mut terms) = (if self.quiet { 0 } else { MAX_REDUCTION_SHOWN }, vec![]);
        let ending = loop {
            match reduction.step() {
                Ok(Some(_)) if room == 0 => {}
                Ok(Some(step)) => {
                    let line = step.to_string();
                    room = room.saturating_sub(line.len());
                    terms.push(line);
                    terms.extend(
                        (room == 0).then(|| "… (further steps are too long to show)".into()),
                    );
                }
                Ok(None) => break Ok(()),
                Err(fault) => break Err(refused(fault)),
            }
        };
        terms.push(reduction.term().to_string());
        let text = if sheet.is_plain() && !self.blank {
            let encoding = reduction.encoding().filter(|_| !self.quiet && ending.is_ok());
            let encoding = encoding.map(|it| format!("That is {it}.\n")).unwrap_or_default();
            format!("{}\n{encoding}", terms.join("\n→ "))
        } else {
            sheet.set(&reduction.page(&terms, self.blank))?
        };
        files::write(self.output.as_deref(), &text).and(ending)
    }
}
