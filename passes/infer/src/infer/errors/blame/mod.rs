//! Finds the expression that is really wrong. Inference meets a clash where the second of two
//! types arrives, and the slip is as often where the first came from.
//!
//! ```text
//! lambda(x): if x: x + 1 else: x * 2 + x       three clashes, of which the first is at `x + 1`
//! lambda(x): if x: ? + 1 else: x * 2 + x       two
//! lambda(x): if ?: x + 1 else: x * 2 + x       none, so the test is at fault
//! ```
//!
//! | file | its job |
//! |---|---|
//! | `trial.rs` | Infers the program again with a phrase replaced, within a budget. |
//! | `code.rs` | What a phrase is replaced by, as Core. `text.rs` writes it for the user. |
//! | `suspects.rs` | Finds the phrases whose holes mend a clash. |
//! | `repairs.rs` | Guesses what each was meant to be. `calls.rs` does so for a call. |
//! | `rank.rs` | Weighs the evidence. |
//! | `labels.rs` | What is said of a suspect. |
//! | `verdict.rs` | Marks the likeliest, and offers its repair. |

mod calls;
mod code;
mod labels;
mod rank;
mod repairs;
mod suspects;
mod text;
mod trial;
mod verdict;

use garter_ir::core::Expr;
use garter_ir::{Diagnostic, Header, Place, Set};

use crate::infer::inferrer::Inferrer;
use code::{Code, Lexicon};
use suspects::Search;
use trial::{Reach, Trials};
pub use trial::{Spot, Trial};

/// A change that was tried, and after which the error is gone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Repair {
    /// The index of its error among the diagnostics.
    pub diagnostic: usize,
    /// What it does, in a few words.
    pub title: String,
    /// Each place, and the text that goes there. An empty place is an insertion. None overlap.
    pub edits: Vec<(Place, String)>,
}

impl Repair {
    /// The repair of the diagnostic at this index.
    #[doc(hidden)]
    pub fn new(diagnostic: usize, title: impl Into<String>, edits: Vec<(Place, String)>) -> Self {
        Repair { diagnostic, title: title.into(), edits }
    }
}

/// A failed unification that has been reported.
pub struct Finding {
    pub spot: Spot,
    pub error: Diagnostic,
    /// Whether its hint is better than any repair.
    pub has_sure_hint: bool,
}

/// The errors of the `first` inference of `main`, each laid on its likeliest cause, and without
/// those that have the cause of another. An error that the budget does not reach stays as it is.
pub fn blame<'a>(
    first: &Inferrer<'a>,
    main: &'a Expr<'a>,
    header: &Header,
) -> (Vec<Diagnostic>, Vec<Repair>) {
    let mut errors = first.errors.clone();
    let trials = first.notes.findings.first().and_then(|_| Trials::new(first, main));
    let Some(mut trials) = trials else { return (errors, vec![]) };
    let (lexicon, phrases) = (&Lexicon::new(first, header), first.phrases());
    let at_first = Set::from_iter(trials.clashes.iter().map(|it| it.spot));

    let mut offers = vec![];
    for finding in &first.notes.findings {
        let Some(index) = errors.iter().position(|it| is_same(it, &finding.error)) else {
            continue;
        };
        let Some(&clash) = trials.clashes.iter().find(|it| it.spot == finding.spot) else {
            // The hole for an earlier error has mended this one too, so they have one cause.
            let is_mended = at_first.contains(&finding.spot) || trials.clashes.is_empty();
            if is_mended && trials.has_settled() {
                errors.remove(index);
            }
            continue;
        };
        if trials.is_spent() {
            continue;
        }
        let steps = trials.needed_by([clash.step]);
        let mut search = Search { trials: &mut trials, lexicon, phrases, finding, clash, steps };
        let suspects = search.suspects();
        let ranked = rank::rank(&search, &suspects);
        let Some(&(_, likeliest)) = ranked.first() else { continue };
        let (mut error, offer) = verdict::write(&mut search, &ranked, &suspects);
        error.notes.extend(errors[index].notes.drain(finding.error.notes.len()..));
        errors[index] = error;
        offers.extend(offer.map(|offer| (&finding.error, offer)));

        // The later errors are judged as if this one were mended.
        let hole = Vec::from_iter(lexicon.stand_in(likeliest.phrase, &Code::Hole));
        let outcome = trials.run(&hole, Reach::All);
        trials.settle(hole, outcome);
    }

    // A repair is offered only if, once the other errors are mended too, the program has types.
    let mut repairs = vec![];
    for (error, offer) in offers {
        let Some(index) = errors.iter().position(|it| is_same(it, error)) else { continue };
        if offer.is_whole || errors.len() > 1 && trials.clashes.is_empty() {
            errors[index].hint = Some(offer.hint);
            repairs.extend(offer.fix.map(|(title, edit)| Repair::new(index, title, vec![edit])));
        }
    }
    (errors, repairs)
}

/// Whether two errors have one first line.
pub fn is_same(this: &Diagnostic, that: &Diagnostic) -> bool {
    (this.place, &this.message) == (that.place, &that.message)
}
