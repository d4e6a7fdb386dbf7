//! How each source language writes its values. Interpreters and executables print from this table.

use crate::Language;

/// The words and brackets of printed values.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub false_: &'static str,
    pub true_: &'static str,
    pub empty: &'static str,
    pub unit: &'static str,
    pub function: &'static str,
    pub open: &'static str,
    pub separator: &'static str,
    pub close: &'static str,
    /// If not empty, a chain of pairs prints as one list, and this comes before a last tail that
    /// is not the empty list.
    pub dot: &'static str,
    /// Whether the program's own value is printed last.
    pub prints_result: bool,
}

const GARTER: Spelling = Spelling {
    false_: "false",
    true_: "true",
    empty: "[]",
    unit: "()",
    function: "<function>",
    open: "(",
    separator: ", ",
    close: ")",
    dot: "",
    prints_result: true,
};

const NANO: Spelling =
    Spelling { false_: "False", true_: "True", open: "[", close: "]", dot: " : ", ..GARTER };

const SCHEME: Spelling = Spelling {
    false_: "#f",
    true_: "#t",
    empty: "()",
    separator: " ",
    dot: " . ",
    prints_result: false,
    ..GARTER
};

impl Language {
    /// How this language writes its values.
    pub fn spelling(self) -> Spelling {
        match self {
            Language::Garter => GARTER,
            Language::Nano | Language::Lambda => NANO,
            Language::NanoMl | Language::TypedUscheme => SCHEME,
        }
    }
}
