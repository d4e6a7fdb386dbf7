//! A term that is open at one of its parts: Huet's zipper. Work there costs nothing for its depth.

use super::term::Term;

#[derive(Clone)]
pub struct Zipper {
    pub focus: Term,
    /// The terms around it as they were, the outermost first, each with the index of the way down.
    outer: Vec<(Term, usize)>,
}

impl Zipper {
    pub fn new(focus: Term) -> Self {
        Zipper { focus, outer: vec![] }
    }

    pub fn down(&mut self, path: &[usize]) {
        for &index in path {
            let part = self.focus.at(&[index]).clone();
            self.outer.push((std::mem::replace(&mut self.focus, part), index));
        }
    }

    /// Goes up so many levels, or to the root.
    pub fn up(&mut self, levels: usize) {
        let kept = self.depth().saturating_sub(levels);
        self.focus = self.rebuilt(kept);
        self.outer.truncate(kept);
    }

    pub fn whole(&self) -> Term {
        self.rebuilt(0)
    }

    /// The way from the root to the focus.
    pub fn path(&self) -> Vec<usize> {
        self.outer.iter().map(|&(_, index)| index).collect()
    }

    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The term at this depth, with the focus in it.
    fn rebuilt(&self, depth: usize) -> Term {
        let around = |part, (term, index): &(Term, usize)| term.replace(&[*index], part);
        self.outer[depth..].iter().rfold(self.focus.clone(), around)
    }
}
