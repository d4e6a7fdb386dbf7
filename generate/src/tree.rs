//! A program as text with holes, and a type at each node.

use std::fmt;

use crate::types::Type;

/// An expression.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tree {
    pub type_: Type,
    /// Each `$` stands for the next part as an operand, and each `@` for it with no brackets.
    template: String,
    parts: Vec<Tree>,
    /// Whether it needs no brackets to be an operand.
    is_tight: bool,
}

impl Tree {
    /// A name, a literal, a call or the like.
    pub fn tight(type_: &Type, template: impl Into<String>, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree {
            type_: type_.clone(),
            template: template.into(),
            parts: parts.into(),
            is_tight: true,
        }
    }

    /// An operator, an `if`, a `let` or the like.
    pub fn loose(type_: &Type, template: impl Into<String>, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree { is_tight: false, ..Tree::tight(type_, template, parts) }
    }

    pub fn call(type_: &Type, callee: &str, arguments: Vec<Tree>) -> Tree {
        Tree::tight(type_, format!("{callee}({})", holes(arguments.len())), arguments)
    }

    pub fn int(value: i64) -> Tree {
        match value {
            0.. => Tree::tight(&Type::Int, value.to_string(), []),
            // The smallest `Int` has no literal.
            crate::numbers::MIN => Tree::loose(&Type::Int, format!("{} - 1", value + 1), []),
            _ => Tree::loose(&Type::Int, value.to_string(), []),
        }
    }

    /// The plainest expression of a type, unless that needs a variable or a declaration.
    fn plainest(type_: &Type) -> Option<Tree> {
        Some(match type_ {
            Type::Int => Tree::int(0),
            Type::Bool => Tree::tight(type_, "false", []),
            Type::Named(name, _) if name == "String" => Tree::tight(type_, "\"\"", []),
            Type::Named(name, _) if name == "Option" => Tree::tight(type_, "None", []),
            Type::Var(_) | Type::Named(..) => return None,
            Type::List(_) => Tree::tight(type_, "nil()", []),
            Type::Pair(a, b) => {
                Tree::tight(type_, "(@, @)", [Tree::plainest(a)?, Tree::plainest(b)?])
            }
            Type::Function(parameters, result) => {
                let template = format!("lambda({}): @", vec!["_"; parameters.len()].join(", "));
                Tree::loose(type_, template, [Tree::plainest(result)?])
            }
        })
    }

    /// Smaller expressions of the same type, the boldest first.
    pub fn simpler(&self) -> Vec<Tree> {
        let constants = match self.type_ {
            Type::Int => vec![Tree::int(1)],
            Type::Bool => vec![Tree::tight(&self.type_, "true", [])],
            _ => vec![],
        };
        let below = self.parts.iter().chain(self.parts.iter().flat_map(|part| &part.parts));
        let below = below.filter(|part| part.type_ == self.type_).cloned();
        let size = self.size();
        let all = Tree::plainest(&self.type_).into_iter().chain(constants).chain(below);
        all.filter(|other| other.size() < size).collect()
    }

    /// Fewer nodes are simpler, and then less text.
    fn size(&self) -> (usize, usize) {
        let own = (1, self.template.len());
        self.parts.iter().map(Tree::size).fold(own, |a, b| (a.0 + b.0, a.1 + b.1))
    }

    /// The node at this position, counting from the root, parents first.
    pub fn at(&self, position: usize) -> Option<&Tree> {
        let Some((part, rest)) = self.locate(position) else {
            return (position == 0).then_some(self);
        };
        self.parts[part].at(rest)
    }

    pub fn at_mut(&mut self, position: usize) -> Option<&mut Tree> {
        let Some((part, rest)) = self.locate(position) else {
            return (position == 0).then_some(self);
        };
        self.parts[part].at_mut(rest)
    }

    /// The part that holds a position, and the position within it.
    fn locate(&self, position: usize) -> Option<(usize, usize)> {
        let mut rest = position.checked_sub(1)?;
        for (index, part) in self.parts.iter().enumerate() {
            match rest.checked_sub(part.size().0) {
                Some(beyond) => rest = beyond,
                None => return Some((index, rest)),
            }
        }
        None
    }
}

/// So many holes, with commas between them.
pub(crate) fn holes(count: usize) -> String {
    vec!["@"; count].join(", ")
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = self.parts.iter();
        for piece in self.template.split_inclusive(['$', '@']) {
            f.write_str(piece.trim_end_matches(['$', '@']))?;
            if piece.ends_with(['$', '@']) {
                match parts.next().expect("a part for each hole") {
                    part if part.is_tight || piece.ends_with('@') => write!(f, "{part}")?,
                    part => write!(f, "({part})")?,
                }
            }
        }
        Ok(())
    }
}
