//! `garterc unify T1 T2 ...` and `garterc apply SUBST TYPE`, whose operands are types.

use argh::{ArgsInfo, FromArgs};
use garter_ir::{Arenas, Notation};
use garter_lab::{Solving, TermFault};

use super::{Command, flags::choose, sheet::Sheet};
use crate::{Failure, files};

const NOTATIONS: [(&str, Notation); 6] = [
    ("garter", Notation::Garter),
    ("nano", Notation::Nano),
    ("nano-ml", Notation::Scheme),
    ("typed-uscheme", Notation::Scheme),
    ("lambda", Notation::Lambda),
    ("prolog", Notation::Prolog),
];

/// Solves equations between types, step by step.
#[derive(FromArgs, ArgsInfo)]
#[argh(help_triggers("-h", "--help"))]
#[argh(example = "{command_name} 'a -> Int' 'Bool -> b'\n\
                  {command_name} a '(b) => c' b Int\n\
                  {command_name} 'foo(X, baz)' 'foo(bar, Y)'\n\
                  {command_name} 'a -> a' 'Int -> b' --blank --fragment -o question.tex")]
pub(super) struct Unify {
    /// the two sides of each equation
    #[argh(positional, arg_name = "type")]
    terms: Vec<String>,
    /// garter, nano, nano-ml, typed-uscheme, lambda or prolog; by default the first that fits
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

impl Command for Unify {
    fn execute(self) -> Result<(), Failure> {
        let (width, rows) = (self.width.as_deref(), self.rows.as_deref());
        let sheet = Sheet::new(self.format.as_deref(), self.fragment, width, rows)?;
        let (equations @ [_, ..], []) = self.terms.as_chunks() else {
            return Err(miscounted(
                "`unify` takes types in pairs",
                "'a -> Int' 'Bool -> b'",
                &self.terms,
            ));
        };
        let solving = Solving::new(&Arenas::default(), notation(self.lang)?, equations)
            .map_err(|fault| refusal(fault, &self.terms))?;
        if self.blank {
            return files::write(self.output.as_deref(), &sheet.set(&solving.worksheet(None))?);
        }
        let solution = solving.solution();
        let text = if sheet.is_plain() { solution.text } else { sheet.set(&solving.page())? };
        files::write(self.output.as_deref(), &text)?;
        solution.failure.map_or(Ok(()), |why| Err(Failure::Input(why)))
    }
}

/// Applies a substitution to a type or a scheme.
#[derive(FromArgs, ArgsInfo)]
#[argh(help_triggers("-h", "--help"))]
#[argh(example = "{command_name} '[a := Int]' '(a) => b'\n\
                  {command_name} '[a / Int, b / c -> c]' 'b -> d -> b'")]
pub(super) struct Apply {
    /// the substitution, and then the type
    #[argh(positional, arg_name = "operand")]
    operands: Vec<String>,
    /// garter, nano, nano-ml, typed-uscheme, lambda or prolog; by default the first that fits
    #[argh(option)]
    lang: Option<String>,
}

impl Command for Apply {
    fn execute(self) -> Result<(), Failure> {
        let [substitution, type_] = &self.operands[..] else {
            return Err(miscounted(
                "`apply` takes a substitution and a type",
                "'[a := Int]' 'a -> b'",
                &self.operands,
            ));
        };
        let result =
            garter_lab::apply(&Arenas::default(), notation(self.lang)?, substitution, type_)
                .map_err(|fault| refusal(fault, &self.operands))?;
        files::print(&format!("{result}\n"))
    }
}

fn notation(lang: Option<String>) -> Result<Option<Notation>, Failure> {
    lang.map(|name| choose("--lang", &name, &NOTATIONS)).transpose()
}

fn miscounted(rule: &str, example: &str, operands: &[String]) -> Failure {
    Failure::Usage(format!(
        "{rule}, but was given {}\nPut each in quotes: {example}",
        operands.len()
    ))
}

fn refusal(fault: TermFault, operands: &[String]) -> Failure {
    match fault {
        TermFault::Unreadable(index, why) => {
            Failure::in_text(&format!("<argument {}>", index + 1), &operands[index], *why)
        }
        TermFault::TooLarge(why) => Failure::Input(why),
    }
}
