//! Sorts the words of the command line into the one form that argh reads.
//!
//! ```text
//! -O1 run - --lang=nano      =>      --level 1 --lang nano -- -      for the verb `run`
//! ```

use std::path::Path;

use argh::{FlagInfo, FlagInfoKind, FromArgs, Optionality};
use garter_driver::{Failure, did_you_mean};

use super::{COMPILE, VERBS, Verb};
use crate::files;

/// Every verb takes this one, so it is read here.
const ERROR_FORMAT: FlagInfo = FlagInfo {
    kind: FlagInfoKind::Option { arg_name: "format" },
    optionality: Optionality::Optional,
    long: "--error-format",
    short: None,
    description: "",
    hidden: false,
};

/// What slides and word processors make of `-` and `--`.
const TYPOGRAPHIC_DASHES: [char; 6] = ['‐', '‑', '‒', '–', '—', '−'];

/// A command line, taken apart.
pub(super) struct Arguments {
    pub verb: &'static Verb,
    /// Each flag by its long name, and its value.
    flags: Vec<(&'static str, Option<String>)>,
    operands: Vec<String>,
    /// The first thing that is wrong.
    fault: Option<String>,
}

impl Arguments {
    /// The verb is the first word that is neither a flag nor a flag's value.
    pub fn new(words: &[String]) -> Arguments {
        let words = match words {
            [help, rest @ ..] if help == "help" => [rest, &["--help".into()]].concat(),
            _ => words.to_vec(),
        };
        let before_dashes = words.split(|word| word == "--").next().unwrap_or_default();
        for verb in VERBS {
            if Arguments::sort(verb, before_dashes).file() == Some(verb.name) {
                let mut arguments = Arguments::sort(verb, &words);
                arguments.operands.remove(0);
                return arguments;
            }
        }
        Arguments::sort(&COMPILE, &words)
    }

    /// The first operand.
    pub fn file(&self) -> Option<&str> {
        self.operands.first().map(String::as_str)
    }

    pub fn wants_json(&self) -> bool {
        self.error_format() == Some("json")
    }

    /// Fills in the verb's struct, or shows its help.
    pub fn parse<C: FromArgs>(&self) -> Result<C, Failure> {
        let name = format!("garterc {}", self.verb.name);
        let name = name.trim_end();
        let usage = |fault: &str| Failure::Usage(format!("{fault}\n`{name} --help` has examples"));
        let mut words = vec![];
        if self.flags.iter().any(|(flag, _)| *flag == "--help") {
            words.push("--help");
        } else if let Some(fault) = &self.fault {
            return Err(usage(fault));
        } else if !matches!(self.error_format(), None | Some("human" | "json")) {
            return Err(usage("--error-format takes `human` or `json`"));
        } else {
            for (flag, value) in self.flags.iter().filter(|(flag, _)| *flag != ERROR_FORMAT.long) {
                words.push(flag);
                words.extend(value.as_deref());
            }
            words.push("--");
            words.extend(self.operands.iter().map(String::as_str));
        }
        C::from_args(&[name], &words).map_err(|exit| match exit.status {
            Ok(()) => files::print(&self.help(&exit.output)).err().unwrap_or(Failure::Status(0)),
            Err(()) => usage(exit.output.trim_end()),
        })
    }

    fn error_format(&self) -> Option<&str> {
        self.flags.iter().find(|(flag, _)| *flag == ERROR_FORMAT.long)?.1.as_deref()
    }

    /// Adds to argh's help what argh does not know of.
    fn help(&self, help: &str) -> String {
        let mut extra =
            "  --error-format    `json` writes errors as JSON, an object a line\n".to_owned();
        if self.verb.name.is_empty() {
            extra += "\nVerbs (`garterc VERB --help` says more):\n";
            for verb in VERBS {
                let description = (verb.describe)().description.lines().next().unwrap_or_default();
                extra += &format!("  {:18}{description}\n", verb.name);
            }
        }
        let (options, examples) = help.split_once("\nExamples:").unwrap_or((help, ""));
        let heading = if examples.is_empty() { "" } else { "\nExamples:" };
        format!("{}\n{extra}{heading}{examples}", options.trim_end())
    }

    fn sort(verb: &'static Verb, words: &[String]) -> Arguments {
        let known: Vec<&FlagInfo> = (verb.describe)().flags.iter().chain([&ERROR_FORMAT]).collect();
        let mut sorted = Arguments { verb, flags: vec![], operands: vec![], fault: None };
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let (name, attached) = split(if word == "-h" { "--help" } else { word });
            let flag = known.iter().find(|flag| is_named(flag, name));
            let outcome = match flag {
                _ if word == "--" => {
                    sorted.operands.extend(words.by_ref().cloned());
                    Ok(())
                }
                Some(flag) if attached.is_none() || !is_file(word) => {
                    sorted.flag(flag, name, attached, &mut words)
                }
                _ if word.starts_with(TYPOGRAPHIC_DASHES) && !Path::new(word).exists() => {
                    Err(pasted_flag(word, &known))
                }
                _ if word == "-" || !word.starts_with('-') || is_file(word) => {
                    sorted.operands.push(word.clone());
                    Ok(())
                }
                _ => Err(unknown_flag(word, &known)),
            };
            sorted.fault = sorted.fault.take().or(outcome.err());
        }
        sorted
    }

    /// Takes one flag, and its value from `words` if it needs one and has none attached.
    fn flag<'w>(
        &mut self,
        flag: &FlagInfo<'static>,
        name: &str,
        attached: Option<&str>,
        words: &mut impl Iterator<Item = &'w String>,
    ) -> Result<(), String> {
        let value = match (&flag.kind, attached) {
            (FlagInfoKind::Switch, None) => None,
            (FlagInfoKind::Switch, Some(_)) => return Err(format!("{name} takes no value")),
            (_, Some(value)) => Some(value.into()),
            (_, None) => Some(words.next().ok_or(format!("{name} needs a value"))?.clone()),
        };
        if flag.optionality != Optionality::Repeating {
            self.flags.retain(|(earlier, _)| *earlier != flag.long);
        }
        self.flags.push((flag.long, value));
        Ok(())
    }
}

/// Parts `--flag=value`, `-O2` or `-o=out` into a name and a value.
fn split(word: &str) -> (&str, Option<&str>) {
    match (word.split_once('='), word.split_at_checked(2)) {
        (Some((name, value)), _) if name.starts_with("--") || name.len() == 2 => {
            (name, Some(value))
        }
        (_, Some((name, value))) if name != "--" && !value.is_empty() => (name, Some(value)),
        _ => (word, None),
    }
}

fn is_named(flag: &FlagInfo, name: &str) -> bool {
    flag.long == name || flag.short.is_some_and(|letter| name == format!("-{letter}"))
}

/// A file's name may start with a dash.
fn is_file(word: &str) -> bool {
    word.contains('.') && Path::new(word).is_file()
}

fn pasted_flag(word: &str, known: &[&FlagInfo]) -> String {
    let rest = word.trim_start_matches(|sign| sign == '-' || TYPOGRAPHIC_DASHES.contains(&sign));
    let long = format!("--{rest}");
    let is_long = known.iter().any(|flag| is_named(flag, split(&long).0));
    let plain = if is_long { &long } else { &long[1..] };
    format!("`{word}` starts with a typographic dash: type `{plain}` in its place")
}

fn unknown_flag(word: &str, known: &[&FlagInfo]) -> String {
    let name = word.split_once('=').map_or(word, |(name, _)| name);
    let takes = |verb: &&Verb| (verb.describe)().flags.iter().any(|flag| is_named(flag, name));
    match [&COMPILE].into_iter().chain(VERBS).find(takes) {
        Some(Verb { name: "", .. }) => format!("{name} goes with `garterc FILE`, with no verb"),
        Some(verb) => format!("{name} goes with `garterc {}`", verb.name),
        None => {
            let nearest = did_you_mean(name, known.iter().map(|flag| flag.long));
            format!("there is no flag `{name}`{nearest}")
        }
    }
}
