//! A view with what stands around it, and its three formats.

use garter_infer::{Step, free_variables};
use garter_ir::{Diagnostic, Map, Name, Notation, Place, types::Type};
use serde::Serialize;

use super::beside::Beside;
use super::outline::Subject;
use super::source::{Sources, is_lisp};
use super::witness::{Witness, maker};
use super::{Constraints, Steps, Tree};
use crate::page::{Block, CROSS, Format, Page, ROOM_FOR_A_TYPE, ROOM_IN_PASSING, widened};

/// The most letters of the expression at fault that are shown.
const LONGEST_EXPRESSION: usize = 40;

/// One view of a program's inference, as far as that went. Its JSON has these fields.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Explanation {
    #[serde(flatten)]
    pub content: Content,
    /// The text that is explained, without its comments.
    pub source: String,
    /// The type of the program, and that of each definition that has a derivation of its own.
    /// An ill-typed program has none, and System F has its types in it.
    pub results: Vec<Verdict>,
    /// The step at which inference fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    /// The program's type errors, as `check` reports them.
    #[serde(skip)]
    pub errors: Vec<Diagnostic>,
    #[serde(skip)]
    notation: Notation,
    blank: bool,
    #[serde(rename = "comparison", skip_serializing_if = "Option::is_none")]
    beside: Option<Beside>,
}

/// The data of a [`View`](super::View).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "view", rename_all = "kebab-case")]
pub enum Content {
    Steps(Steps),
    Tree(Tree),
    Constraints(Constraints),
    SystemF { program: String },
}

/// A principal type.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Verdict {
    /// Missing for the whole program.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub type_: String,
}

/// Where inference fails and why, in the explanation's own variables.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Failure {
    pub expression: String,
    pub place: Place,
    pub message: String,
}

impl Explanation {
    /// The view as text, in 100 columns.
    pub fn text(&self) -> String {
        self.page().set(Format::Text)
    }

    /// The view as a whole document for `pdflatex`.
    pub fn latex(&self) -> String {
        self.page().set(Format::Document)
    }

    /// The view as LaTeX for `\input`. It needs no package.
    pub fn latex_fragment(&self) -> String {
        self.page().set(Format::Fragment)
    }

    /// The view as JSON.
    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("it has only text, numbers and lists") + "\n"
    }

    pub(super) fn new<'a>(
        witness: &Witness<'a>,
        content: Content,
        only: Option<Name>,
        principal: &Map<Name, Type<'a>>,
    ) -> Self {
        let is_a_program = matches!(content, Content::SystemF { .. });
        Explanation {
            content,
            source: source(witness, only),
            results: if is_a_program { vec![] } else { results(witness, principal) },
            failure: failure(witness),
            errors: witness.trace.outcome.as_ref().err().cloned().unwrap_or_default(),
            notation: witness.printer.notation,
            blank: witness.blank,
            beside: None,
        }
    }

    pub(super) fn beside(self, beside: Beside) -> Self {
        Explanation { beside: Some(beside), ..self }
    }

    /// The view on a page, which can be fitted to a slide.
    #[doc(hidden)]
    pub fn page(&self) -> Page {
        let (title, view) = match &self.content {
            Content::Steps(steps) if steps.rows.is_empty() && self.beside.is_some() => {
                ("Types", vec![])
            }
            Content::Steps(steps) => {
                ("Type inference, step by step", steps.blocks(self.notation, self.blank))
            }
            Content::Tree(tree) => ("Typing derivation", tree.blocks(self.blank)),
            Content::Constraints(all) => {
                ("Constraints and their solution", all.blocks(self.notation, self.blank))
            }
            Content::SystemF { program } => {
                ("The program in System F", vec![Block::Listing(program.clone())])
            }
        };
        let result = |Verdict { name, type_ }: &Verdict| match name {
            Some(name) => format!("{name} : {type_}"),
            None => format!("Type: {type_}"),
        };
        let failure = self.failure.iter().map(|Failure { expression, place, message }| {
            format!("{CROSS} fails at {place}, in {expression}: {message}")
        });
        // System F is a program, and stands alone so that it can be read back.
        let start = match self.content {
            Content::SystemF { .. } => None,
            _ => Some(Block::Source(self.source.clone())),
        };
        let end = Block::Formulas(self.results.iter().map(result).chain(failure).collect());
        let mut blocks: Vec<_> = start.into_iter().chain(view).chain([end]).collect();
        self.beside.iter().for_each(|beside| beside.add_to(&mut blocks));
        for block in blocks.iter_mut().filter(|_| self.blank) {
            match block {
                Block::Formulas(lines) | Block::Legend(lines) => {
                    lines.iter_mut().for_each(|line| *line = widened(line, ROOM_FOR_A_TYPE));
                }
                Block::Listing(program) => *program = widened(program, ROOM_IN_PASSING),
                _ => {}
            }
        }
        Page { title, worksheet: self.blank, blocks }
    }
}

/// The text of what is explained. A nano-ML file's unit tests are not, and may have answers.
fn source(witness: &Witness, only: Option<Name>) -> String {
    if only.is_none() && !is_lisp(witness.language) {
        return witness.sources.listing("", Sources::WHOLE);
    }
    let roots = witness.outline.roots().map(|root| witness.whereabouts(root.subject));
    Vec::from_iter(roots.map(|(keyword, place)| witness.sources.listing(keyword, place))).join("\n")
}

/// The `principal` schemes stand in for those that macros lack.
fn results<'a>(witness: &Witness<'a>, principal: &Map<Name, Type<'a>>) -> Vec<Verdict> {
    let (printer, mut results) = (&witness.printer, vec![]);
    let Ok(typing) = &witness.trace.outcome else { return results };
    for root in witness.outline.roots() {
        for (name, scheme) in witness.defined(root) {
            let named = || {
                let scheme = principal
                    .get(&name)
                    .copied()
                    .unwrap_or_else(|| witness.trace.subst.apply(scheme));
                printer.canonical(scheme, &free_variables(scheme))
            };
            results.push(Verdict {
                name: Some(witness.spell(name)),
                type_: witness.answer(|| printer.found(named)),
            });
        }
        if let Subject::Expr(_) = root.subject {
            let named = || printer.canonical(typing.type_, &typing.assumed);
            results.push(Verdict { name: None, type_: witness.answer(|| printer.found(named)) });
        }
    }
    results
}

fn failure(witness: &Witness) -> Option<Failure> {
    let last = witness.trace.events.len().checked_sub(1)?;
    let (expression, place) = match witness.step(last) {
        Step::Unify(constraint, _) => witness.quote(maker(constraint), LONGEST_EXPRESSION),
        Step::Refuse(error) => {
            (witness.sources.excerpt("", error.place, LONGEST_EXPRESSION), error.place)
        }
        _ => return None,
    };
    Some(Failure { expression, place, message: witness.failure(last)? })
}
