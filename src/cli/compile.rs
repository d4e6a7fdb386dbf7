//! `garterc FILE`: makes an executable, or stops on the way and shows the program.

use std::path::{Path, PathBuf};
use std::{fs, io};

use garter_driver::{Compilation, Failure, Step, named_like_a_source, rules_fired, schedule};
use garter_ir::{Arenas, dump};

use super::flags::{choose, takes_a_program};
use super::{Command, takes_colour};
use crate::{files, link};

takes_a_program! {
    /// Compiles a Garter program to an x86-64 executable.
    #[argh(
        example = "{command_name} run examples/fib.gtr\n\
                   {command_name} examples/fib.gtr -o fib\n\
                   {command_name} check -e 'lambda(x): (x, x)'\n\
                   {command_name} examples/fib.gtr --dump-after infer --brief\n\
                   {command_name} examples/fib.gtr --dump-after infer --format text\n\
                   {command_name} examples/fib.gtr --dump-after all -o dumps",
        error_code(1, "The program is at fault."),
        error_code(2, "The command is at fault."),
        error_code(3, "A pass is at fault.")
    )]
    pub(super) struct Compile {
        /// where the result goes; by default an executable is named after the file
        #[argh(option, short = 'o', arg_name = "out")]
        output: Option<String>,
        /// write the assembly, by default to standard output
        #[argh(switch, short = 'S')]
        assembly: bool,
        /// print the program after this pass, and stop; `all` fills the folder that -o names
        #[argh(option, arg_name = "pass")]
        dump_after: Option<String>,
        /// the form of a dump: ron (the default), text or json
        #[argh(option)]
        format: Option<String>,
        /// leave the header and the places out of a dump, which then cannot be read back
        #[argh(switch)]
        brief: bool,
        /// print the passes of the chosen level, in order
        #[argh(switch)]
        list_passes: bool,
        /// print the rules that egg fires in the peephole pass, step by step, and stop
        #[argh(switch)]
        show_rules: bool,
        /// print the version
        #[argh(switch, short = 'V')]
        version: bool,
    }
}

/// The forms of a dump, by their names for `--format`.
const FORMS: [(&str, Form); 3] = [
    ("ron", Form::Data(dump::Format::Ron)),
    ("text", Form::Text),
    ("json", Form::Data(dump::Format::Json)),
];

#[derive(Clone, Copy)]
enum Form {
    Text,
    Brief,
    Data(dump::Format),
}

impl Command for Compile {
    fn execute(self) -> Result<(), Failure> {
        if self.version {
            return files::print(&format!("garterc {}\n", env!("CARGO_PKG_VERSION")));
        }
        if self.list_passes {
            let name = self.file.first().map_or("", String::as_str);
            return files::print(&list(&schedule(&self.input().request_for(name, b"")?.header()?)));
        }
        let form = self.form()?;
        let arena = Arenas::default();
        let mut compilation = self.input().request()?.open(&arena)?;
        let output = self.output.as_deref();
        match self.dump_after.as_deref() {
            Some("all") => dump_all(&mut compilation, form, output),
            Some(pass) => {
                compilation.run_through(pass)?;
                let is_data = !matches!(form, Form::Text);
                let in_colour = is_data && output.is_none() && takes_colour(&io::stdout());
                let shown = form.show(&compilation);
                files::write(output, &if in_colour { dump::colour(&shown) } else { shown })
            }
            None if self.show_rules => {
                files::write(output, &rules_fired(&arena, &mut compilation)?)
            }
            None if self.assembly => files::write(output, &compilation.assembly()?),
            None => {
                let path = self.executable_path()?;
                files::write_file(&path, &link(&compilation.assembly()?)?, 0o777)
            }
        }
    }
}

impl Compile {
    /// The form of a dump. Unless it is asked for, it is JSON for a `.json` file, or else RON.
    fn form(&self) -> Result<Form, Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.into()));
        let to_json = self.output.as_ref().is_some_and(|to| to.to_lowercase().ends_with(".json"));
        match (&self.dump_after, &self.format) {
            (Some(_), _) if self.assembly => usage("-S and --dump-after do not go together"),
            (dump, _) if self.show_rules && (dump.is_some() || self.assembly) => {
                usage("--show-rules does not go with -S or --dump-after")
            }
            (None, Some(_)) => usage("--format goes with --dump-after PASS"),
            (None, _) if self.brief => usage("--brief goes with --dump-after PASS"),
            (_, format) if self.brief => match format.as_deref() {
                None | Some("ron") if !to_json => Ok(Form::Brief),
                _ => usage("--brief writes only RON"),
            },
            (_, Some(name)) => choose("--format", name, &FORMS),
            (_, None) => {
                Ok(Form::Data(if to_json { dump::Format::Json } else { dump::Format::Ron }))
            }
        }
    }

    fn executable_path(&self) -> Result<PathBuf, Failure> {
        let file = self.file.first().filter(|file| *file != "-");
        let stem = file.and_then(|file| Path::new(file).file_stem()?.to_str());
        match self.output.as_deref().or(stem).unwrap_or("a.out") {
            "-" => Ok("/dev/stdout".into()),
            path if named_like_a_source(path) => Err(Failure::Usage(format!(
                "{path} is named like a source, which an executable must not overwrite: \
                 name another output with -o"
            ))),
            path => Ok(path.into()),
        }
    }
}

impl Form {
    fn show(self, compilation: &Compilation) -> String {
        match self {
            Form::Text => compilation.program().listing_for(compilation.header().language).text,
            Form::Brief => dump::brief(compilation.program()),
            Form::Data(format) => {
                dump::write_any(compilation.header(), compilation.program(), format)
            }
        }
    }

    fn ending(self) -> &'static str {
        match self {
            Form::Text => "txt",
            Form::Brief | Form::Data(dump::Format::Ron) => "ron",
            Form::Data(dump::Format::Json) => "json",
        }
    }
}

/// Writes two files after each pass, as it goes: if a pass fails, the earlier dumps help the most.
fn dump_all(
    compilation: &mut Compilation,
    form: Form,
    folder: Option<&str>,
) -> Result<(), Failure> {
    let no_folder = || Failure::Usage("--dump-after all needs a folder: add -o DIR".into());
    let folder = Path::new(folder.ok_or_else(no_folder)?);
    let data = if let Form::Text = form { Form::Data(dump::Format::Ron) } else { form };
    let steps = schedule(compilation.header());
    // If FILE is a dump, the passes behind it are left out, but there is always the last.
    let done = steps.len() - compilation.remaining().len();
    for (number, step) in numbers(&steps).zip(&steps).skip(done.min(steps.len() - 1)) {
        compilation.run_through(step.name())?;
        if step.is_occasional() && !compilation.is_written_by(step) {
            continue;
        }
        fs::create_dir_all(folder).map_err(|error| files::unwritable(folder, &error))?;
        for form in [data, Form::Text] {
            let path = folder.join(format!("{number}-{}.{}", step.name(), form.ending()));
            files::write_file(&path, form.show(compilation).as_bytes(), 0o666)?;
        }
    }
    Ok(())
}

/// `01`, `01a`, `01b`, `02`: the passes that only some programs need do not renumber the others.
fn numbers(steps: &[Step]) -> impl Iterator<Item = String> {
    let (mut number, mut letters) = (0, 'a'..);
    steps.iter().map(move |step| {
        if !step.is_occasional() {
            (number, letters) = (number + 1, 'a'..);
        }
        let letter = step.is_occasional().then(|| letters.next()).flatten();
        format!("{number:02}{}", String::from_iter(letter))
    })
}

/// One line a pass, in columns.
fn list(steps: &[Step]) -> String {
    let languages = |from, to| format!("{from} -> {to}");
    let width = steps.iter().map(|step| step.name().len()).max().unwrap_or_default();
    let line = |step: &Step| {
        format!(
            "{:width$}  {:19}  {}\n",
            step.name(),
            languages(step.reads(), step.writes()),
            step.job()
        )
    };
    steps.iter().map(line).collect()
}
