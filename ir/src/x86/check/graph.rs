//! The rules for the blocks of an X86 function.
//!
//! - A block's label is its position. Every exit goes to a block, and none to the entry.
//! - Every other block has a predecessor before it.
//! - A jump has an argument for each parameter. If it goes backward, its target dominates it.
//! - The target of a branch comes after it, and has no parameter and no other predecessor.

use super::at_parameters;
use super::instructions::{Rule, Site, Variable};
use crate::Malformed;
use crate::anf::scope::takes;
use crate::x86::{Exit, Function, Label};

pub(super) fn check<V: Variable>(function: &Function<V>) -> Result<Dominators, Malformed> {
    let site = |label| Site { function: function.name, label };
    for (label, block) in function.blocks.iter().enumerate() {
        let (exit, place) = &block.exit;
        let rules = || site(label).labels(block.label, exit.successors(), function.blocks.len());
        site(label).at(exit, *place, rules)?;
    }
    let predecessors = function.predecessors();
    let mut dominators = Dominators(vec![Node { parent: 0, shortcut: 0, depth: 0 }]);
    for (label, block) in function.blocks.iter().enumerate() {
        if label > 0 {
            // A backward jump cannot change a dominator, given the rule that is checked below.
            let earlier = predecessors[label].iter().copied().filter(|&from| from < label);
            let parent = earlier.reduce(|a, b| dominators.common(a, b));
            at_parameters(function, block, || {
                dominators.add(parent.ok_or("no earlier block goes to this one")?);
                Ok(())
            })?;
        }
        let (exit, place) = &block.exit;
        site(label).at(exit, *place, || {
            exit.successors().try_for_each(|target| -> Rule {
                let parameters = function.blocks[target].parameters.len();
                Err(match exit {
                    _ if target == 0 => "nothing may go to the entry".into(),
                    Exit::Jump(..) if target <= label && !dominators.dominates(target, label) => {
                        format!("it goes backward, and b{target} does not dominate it")
                    }
                    Exit::Jump(_, words) => {
                        return takes(format_args!("b{target}"), parameters, words.len());
                    }
                    _ if target <= label => "a branch must go forward".into(),
                    _ if parameters > 0 => {
                        format!("b{target} has parameters, and a branch gives none")
                    }
                    _ if predecessors[target].len() > 1 => {
                        format!("b{target} is the target of a branch, and has another predecessor")
                    }
                    _ => return Ok(()),
                })
            })
        })?;
    }
    Ok(dominators)
}

/// The dominator tree. Myers's jump pointers find any ancestor in logarithmic time.
pub(super) struct Dominators(Vec<Node>);

#[derive(Clone, Copy)]
struct Node {
    parent: Label,
    shortcut: Label,
    depth: usize,
}

impl Dominators {
    /// Adds the next block.
    fn add(&mut self, parent: Label) {
        let above = self.0[parent];
        let far = self.0[above.shortcut];
        let evenly_spaced = above.depth - far.depth == far.depth - self.0[far.shortcut].depth;
        let shortcut = if evenly_spaced { far.shortcut } else { parent };
        self.0.push(Node { parent, shortcut, depth: above.depth + 1 });
    }

    /// The ancestor that is no deeper than `other`.
    fn level_with(&self, mut label: Label, other: Label) -> Label {
        let depth = self.0[other].depth;
        while self.0[label].depth > depth {
            let Node { parent, shortcut, .. } = self.0[label];
            label = if self.0[shortcut].depth >= depth { shortcut } else { parent };
        }
        label
    }

    /// Whether every path to `later` passes through `earlier`.
    pub fn dominates(&self, earlier: Label, later: Label) -> bool {
        self.level_with(later, earlier) == earlier
    }

    /// The last block that dominates both.
    fn common(&self, a: Label, b: Label) -> Label {
        let (mut a, mut b) = (self.level_with(a, b), self.level_with(b, a));
        while a != b {
            let (x, y) = (self.0[a], self.0[b]);
            (a, b) = if x.shortcut == y.shortcut {
                (x.parent, y.parent)
            } else {
                (x.shortcut, y.shortcut)
            };
        }
        a
    }
}
