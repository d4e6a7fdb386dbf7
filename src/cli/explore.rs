//! `garterc explore FILE -o PAGE.html`: writes the explorer's page.

use garter_driver::{Failure, explore, portable_name};
use garter_lab::explore::page_of;

use super::{Command, flags::takes_a_program};
use crate::{files, host::System};

takes_a_program! {
    /// Writes one web page that shows a program going through every pass.
    #[argh(example = "{command_name} examples/fib.gtr -o fib.html\n\
                      {command_name} -e 'lambda(x): x(x)' -o error.html")]
    pub(super) struct Explore {
        /// the page to write, or - for standard output
        #[argh(option, short = 'o', arg_name = "page.html")]
        output: Option<String>,
        /// what the program reads in the run whose heap is drawn
        #[argh(option, arg_name = "text")]
        stdin: Option<String>,
    }
}

impl Command for Explore {
    fn execute(self) -> Result<(), Failure> {
        let request = self.input().request()?.on(&System::Watching);
        let Some(output) = &self.output else {
            return Err(Failure::Usage("name the page to write, as in `-o page.html`".into()));
        };
        let explored = explore(
            &request,
            &self.command(),
            self.stdin.as_deref().unwrap_or_default().as_bytes(),
        )?;
        files::write(Some(output), &page_of(&explored.data))?;
        explored.outcome
    }
}

impl Explore {
    /// The command line as a shell would take it. The page is for publishing, so the folders of an
    /// absolute path are left out, as they are in a dump.
    fn command(&self) -> String {
        let mut command = String::from("garterc");
        for mut word in std::env::args().skip(1) {
            for path in self.file.iter().chain(&self.output) {
                if word == *path
                    || word.ends_with(&format!("={path}"))
                    || word == format!("-o{path}")
                {
                    word = word.replace(path, &portable_name(path));
                }
            }
            let is_plain = |c: char| c.is_alphanumeric() || "-_./=,:+@".contains(c);
            if word.is_empty() || !word.chars().all(is_plain) {
                word = format!("'{}'", word.replace('\'', r"'\''"));
            }
            command = command + " " + &word;
        }
        command
    }
}
