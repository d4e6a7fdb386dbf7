//! `garterc explain FILE`: shows how the program's type is inferred.

use garter_driver::{Failure, did_you_mean};
use garter_ir::{Arenas, Name};
use garter_lab::explain::{Refusal, Request, View, explain, explain_watched, typing_rules};

use super::flags::{choose, inference, takes_a_program};
use super::{Command, sheet::Sheet};
use crate::{files, host::System};

/// `rules` is no view of a run of inference.
const VIEWS: [(&str, Option<View>); 5] = [
    ("steps", Some(View::Steps)),
    ("tree", Some(View::Tree)),
    ("constraints", Some(View::Constraints)),
    ("system-f", Some(View::SystemF)),
    ("rules", None),
];

takes_a_program! {
    /// Shows how the type of a program is inferred.
    #[argh(example = "{command_name} -e 'lambda(x): x + 1'\n\
                      {command_name} examples/twice.gtr --view tree --only twice\n\
                      {command_name} examples/twice.gtr --blank --format latex -o worksheet.tex\n\
                      {command_name} examples/twice.gtr --fragment --width 307pt --rows 1-10 -o slide.tex")]
    pub(super) struct Explain {
        /// steps (the default), tree, constraints, system-f or rules
        #[argh(option)]
        view: Option<String>,
        /// text (the default), latex or json
        #[argh(option)]
        format: Option<String>,
        /// keep to the definition of this name
        #[argh(option, arg_name = "name")]
        only: Option<String>,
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
        /// substitution (the default), constraints or macro
        #[argh(option, arg_name = "name")]
        algorithm: Option<String>,
        /// generalize no `let`
        #[argh(switch)]
        monomorphic: bool,
        /// start with a name in scope, as in 'x : Int'; may be repeated
        #[argh(option, arg_name = "name : scheme")]
        assume: Vec<String>,
        /// the file to write, in the place of standard output
        #[argh(option, short = 'o', arg_name = "file")]
        output: Option<String>,
    }
}

impl Command for Explain {
    fn execute(self) -> Result<(), Failure> {
        let view = choose("--view", self.view.as_deref().unwrap_or("steps"), &VIEWS)?;
        let sheet = self.sheet(view)?;
        let arena = Arenas::default();
        let input = self.input().request()?.on(&System::Watching);
        let mut compilation = input.open(&arena)?;
        if compilation.header().options.untyped {
            return Err(Failure::Usage(
                "under --untyped nothing is inferred, so there is nothing to explain".into(),
            ));
        }
        let is_plain = self.algorithm.is_none() && self.assume.is_empty() && !self.monomorphic;
        if input.replaces("infer")
            && !(is_plain && !self.blank && matches!(view, Some(View::Steps | View::Tree)))
        {
            return Err(Failure::Usage(
                "a replacement of `infer` is shown as it ran, in the view `steps` or `tree`\n\
                 Leave out --algorithm, --assume, --monomorphic and --blank"
                    .into(),
            ));
        }
        let inference = inference(self.algorithm.as_deref(), self.monomorphic, &self.assume)?;
        let (mut program, settings) = inference.prepare(&arena, &mut compilation)?;
        let request = Request {
            view: view.unwrap_or_default(),
            settings,
            only: self.only.as_deref().map(Name::new),
            blank: self.blank,
        };

        let replaced = input.replaces("infer").then(|| {
            program = compilation.assume_library(&program);
            compilation.step()
        });
        let header = compilation.header();
        let refused = |refusal| match refusal {
            Refusal::TooLarge(why) => Failure::refused(header, vec![*why]),
            Refusal::NotDefined(names) => {
                let name = self.only.as_deref().unwrap_or_default();
                let nearest = did_you_mean(name, names.iter().map(String::as_str));
                Failure::Usage(format!("--only: no definition of `{name}` is inferred{nearest}"))
            }
        };
        if let (None, Some(sheet)) = (view, &sheet) {
            let page = typing_rules(&arena, &program, header, &request).map_err(refused)?;
            return files::write(self.output.as_deref(), &sheet.set(&page)?);
        }
        let explanation = match &replaced {
            Some(outcome) => {
                explain_watched(&arena, &program, header, &request, &compilation.watched(outcome))
            }
            None => explain(&arena, &program, header, &request),
        };
        let explanation = explanation.map_err(refused)?;
        let text =
            sheet.map_or_else(|| Ok(explanation.json()), |it| it.set(&explanation.page()))?;
        let written = files::write(self.output.as_deref(), &text);
        match (replaced, explanation.errors.is_empty()) {
            (Some(outcome), _) => written.and(outcome.map(drop)),
            (None, true) => written,
            (None, false) => written.and(Err(Failure::refused(header, explanation.errors))),
        }
    }
}

impl Explain {
    /// How the page is set, unless JSON is wanted.
    fn sheet(&self, view: Option<View>) -> Result<Option<Sheet>, Failure> {
        let (format, width, rows) =
            (self.format.as_deref(), self.width.as_deref(), self.rows.as_deref());
        let formats = [("text", false), ("latex", false), ("json", true)];
        if self.fragment || !choose("--format", format.unwrap_or("text"), &formats)? {
            return Sheet::new(format, self.fragment, width, rows).map(Some);
        }
        if view.is_none() || width.or(rows).is_some() {
            return Err(Failure::Usage(
                "--width, --rows and `--view rules` are for text and LaTeX".into(),
            ));
        }
        Ok(None)
    }
}
