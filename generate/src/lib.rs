//! Random well-typed Garter programs, aimed at what a compiler gets wrong.
//!
//! ```
//! let program = garter_generate::Program::new(7);
//! assert!(program.text().contains("input()"));
//! assert_eq!(program.text(), garter_generate::Program::new(7).text());
//! ```
//!
//! Every program reads its input and ends, nearly always within a million steps, and some end in a
//! run-time error. No trusted body breaks a type.
//!
//! | file | job |
//! |---|---|
//! | `generator.rs` | The scope, the budget of work, and the top level. |
//! | `expressions.rs` | An expression of any type. |
//! | `numbers.rs` | Arithmetic and conditions, near the edges and in the optimizer's patterns. |
//! | `functions.rs` | Definitions: generic, signed, trusted, and each shape of recursion. |
//! | `library.rs` | Lists and the usual higher-order functions. |
//! | `data.rs` | Declared types, strings, and matches that are right. |
//! | `matches.rs` | Matches that may be wrong, judged by trying every value. |
//! | `tree.rs`, `types.rs` | Text with a type at each node, which is what lets it shrink. |

mod data;
mod expressions;
mod functions;
mod generator;
mod library;
mod matches;
mod numbers;
mod tree;
mod types;

use fastrand::Rng;

use generator::Generator;
#[doc(hidden)]
pub use matches::Match;
use tree::Tree;

/// How many integers an input has. Few programs want more.
const INPUTS: usize = 60;

/// A generated program.
#[derive(Clone, Debug)]
pub struct Program {
    tree: Tree,
    /// The declarations of its types, unless it uses only the core of the language.
    declarations: Option<String>,
    /// Which of the first inputs the program expects to be near the edges.
    wide_inputs: Vec<bool>,
}

impl Program {
    /// The program for a seed, of a few hundred expressions at most.
    pub fn new(seed: u64) -> Program {
        Program::sized(seed, Rng::with_seed(!seed).usize(30..400))
    }

    /// The program for a seed, of roughly so many expressions.
    pub fn sized(seed: u64, size: usize) -> Program {
        Program::by(Generator::new(seed), None, size)
    }

    /// The same, with data types, matches, strings and the predefined functions.
    pub fn with_data(seed: u64, size: usize) -> Program {
        let mut generator = Generator::new(seed);
        let declarations = generator.declare();
        Program::by(generator, Some(declarations), size)
    }

    fn by(mut generator: Generator, declarations: Option<String>, size: usize) -> Program {
        let wide_inputs =
            Vec::from_iter((0..generator.rng.usize(1..5)).map(|index| index % 2 == 1));
        let tree = generator.program(&wide_inputs, size);
        Program { tree, declarations, wide_inputs }
    }

    /// Its source.
    pub fn text(&self) -> String {
        let main = self.tree.to_string();
        let library = library::needed_by(&main, self.declarations.is_some());
        format!("{}{library}{main}\n", self.declarations.as_deref().unwrap_or(""))
    }

    /// Something for it to read, on one line. Another seed gives another input.
    pub fn input(&self, seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let numbers = (0..INPUTS).map(|index| match self.wide_inputs.get(index) {
            Some(true) => numbers::wide(&mut rng).to_string(),
            _ => rng.i64(-20..100).to_string(),
        });
        Vec::from_iter(numbers).join(" ")
    }

    /// A program that still `fails`, and as small as simple steps can make it.
    ///
    /// A candidate may have an unbound name, or never end. `fails` must say no to those.
    pub fn shrink(&self, mut fails: impl FnMut(&Program) -> bool) -> Program {
        let mut smallest = self.clone();
        let mut shrank = true;
        while std::mem::take(&mut shrank) {
            let mut position = 0;
            while let Some(node) = smallest.tree.at(position) {
                let mut candidates = node.simpler().into_iter().map(|simpler| {
                    let mut candidate = smallest.clone();
                    *candidate.tree.at_mut(position).expect("it is a copy") = simpler;
                    candidate
                });
                match candidates.find(&mut fails) {
                    Some(candidate) => (smallest, shrank) = (candidate, true),
                    None => position += 1,
                }
            }
        }
        smallest
    }
}
