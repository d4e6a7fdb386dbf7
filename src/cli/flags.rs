//! The flags that every verb which takes a program shares.

use garter_driver::{Failure, Inference, did_you_mean};
use garter_infer::Algorithm;

/// Declares the flags of a verb that takes a program: its own, and then those that all such verbs
/// share, since argh cannot put one struct in another. `self.input()` gives the shared ones.
macro_rules! takes_a_program {
    ($(#[$($attribute:tt)*])* $visibility:vis struct $verb:ident { $($own:tt)* }) => {
        #[derive(argh::FromArgs, argh::ArgsInfo)]
        $(#[$($attribute)*])*
        #[argh(help_triggers("-h", "--help"))]
        $visibility struct $verb {
            /// a source file, a .ron or .json dump, or - for standard input
            #[argh(positional)]
            file: Vec<String>,
            $($own)*
            /// the program's text, in the place of a file
            #[argh(option, short = 'e', arg_name = "text")]
            expression: Option<String>,
            /// garter, nano, nano-ml, typed-uscheme or lambda; by default the file's ending tells
            #[argh(option)]
            lang: Option<String>,
            /// which passes run: -O0, -O1 or -O2 (the default)
            #[argh(option, short = 'O')]
            level: Option<String>,
            /// treat the whole program as a trusted body
            #[argh(switch)]
            untyped: bool,
            /// infer the types, but elide no dynamic check
            #[argh(switch)]
            keep_checks: bool,
            /// tell a debugger of the source lines and the frames
            #[argh(switch, short = 'g')]
            debug: bool,
            /// leave out an optional pass; may be repeated
            #[argh(option, arg_name = "pass")]
            without: Vec<String>,
            /// have a shell command replace a pass, as in infer=./mine; may be repeated
            #[argh(option, arg_name = "pass=command")]
            with: Vec<String>,
            /// what such commands are sent: ron (the default) or json
            #[argh(option, arg_name = "format")]
            with_format: Option<String>,
        }

        impl $verb {
            fn input(&self) -> $crate::cli::input::Input<'_> {
                $crate::cli::input::Input {
                    files: &self.file,
                    expression: self.expression.as_deref(),
                    lang: self.lang.as_deref(),
                    level: self.level.as_deref(),
                    untyped: self.untyped,
                    keep_checks: self.keep_checks,
                    debug: self.debug,
                    without: &self.without,
                    with: &self.with,
                    with_format: self.with_format.as_deref(),
                }
            }
        }
    };
}
pub(super) use takes_a_program;

/// What `--algorithm`, `--monomorphic` and `--assume` ask for.
pub(super) fn inference(
    algorithm: Option<&str>,
    monomorphic: bool,
    assume: &[String],
) -> Result<Inference, Failure> {
    let algorithms = [
        ("substitution", Algorithm::Substitution),
        ("constraints", Algorithm::Constraints),
        ("macro", Algorithm::Macro),
    ];
    let mut inference = Inference::default();
    inference.algorithm =
        algorithm.map(|name| choose("--algorithm", name, &algorithms)).transpose()?;
    (inference.monomorphic, inference.assume) = (monomorphic, assume.into());
    Ok(inference)
}

/// The value that a flag's word stands for.
pub(super) fn choose<T: Copy>(flag: &str, word: &str, choices: &[(&str, T)]) -> Result<T, Failure> {
    choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        let nearest = did_you_mean(word, names.iter().copied());
        Failure::Usage(format!("{flag} takes one of {}, not `{word}`{nearest}", names.join(", ")))
    })
}
