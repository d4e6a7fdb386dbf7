//! The names that a Flat function has taken.

use super::{Block, Function, Statement, Tail};
use crate::NameSupply;

impl Function<'_> {
    /// A supply of variables that the function does not have.
    pub fn name_supply(&self) -> NameSupply {
        let mut supply = NameSupply::default();
        let closure = self.closure.map(|(name, _)| name);
        self.parameters.iter().copied().chain(closure).for_each(|name| supply.avoid(name));
        avoid_variables(&self.body, &mut supply);
        supply
    }
}

fn avoid_variables(block: &Block, supply: &mut NameSupply) {
    for statement in block.statements {
        match *statement {
            Statement::Let(name, ..) => supply.avoid(name),
            Statement::Check(..) => {}
            Statement::Closures(closures, _) => {
                closures.iter().for_each(|it| supply.avoid(it.name))
            }
            Statement::Join(_, parameters, body) => {
                parameters.iter().for_each(|&name| supply.avoid(name));
                avoid_variables(body, supply);
            }
        }
    }
    match block.tail {
        Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => {}
        Tail::If(_, then, otherwise, _) => {
            avoid_variables(then, supply);
            avoid_variables(otherwise, supply);
        }
        Tail::Loop(_, parameters, _, body) => {
            parameters.iter().for_each(|&name| supply.avoid(name));
            avoid_variables(body, supply);
        }
    }
}
