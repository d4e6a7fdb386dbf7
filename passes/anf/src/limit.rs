//! A closure has a copy of each variable that it needs from outside, so *n* nested functions can
//! need *n*²/2 copies. This refuses such a program before any pass has made them.

use garter_ir::anf::{Atom, Block, Program, Statement, Tail};
use garter_ir::{Diagnostic, Map, Name, Place, Set};

const MOST_CAPTURES: usize = 1_000_000;

/// The program, unless its functions have too many free variables between them.
pub fn within_captures(program: Program<'_>) -> Result<Program<'_>, Vec<Diagnostic>> {
    let mut counter = Counter { depths: Map::default(), open: vec![], count: 0 };
    counter.block(&program.main).map(|()| program).map_err(|place| {
        let refusal = Diagnostic::new(place, "Too many variables are captured by nested functions")
            .note(format!("the limit is {MOST_CAPTURES}, counting each once for each function that it passes into"))
            .hint("use values sooner after they are made, or keep them in a list");
        vec![refusal]
    })
}

struct Counter {
    /// How many functions are around each variable's binding.
    depths: Map<Name, usize>,
    /// The functions around this point, each with its free variables so far.
    open: Vec<(Place, Set<Name>)>,
    count: usize,
}

impl Counter {
    fn block(&mut self, block: &Block) -> Result<(), Place> {
        for statement in block.statements {
            statement.atoms().try_for_each(|atom| self.capture(atom))?;
            match *statement {
                Statement::Let(name, ..) => self.bind(&[name]),
                Statement::Check(..) => {}
                Statement::Functions(group) => {
                    group.iter().for_each(|function| self.bind(&[function.name]));
                    for function in group {
                        self.open.push((function.place, Set::default()));
                        self.bind(function.parameters);
                        self.block(&function.body)?;
                        self.open.pop();
                    }
                }
                Statement::Join(_, parameters, body) => {
                    self.bind(parameters);
                    self.block(body)?;
                }
            }
        }
        block.tail.atoms().try_for_each(|atom| self.capture(atom))?;
        match block.tail {
            Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => Ok(()),
            Tail::If(_, then, otherwise, _) => {
                self.block(then).and_then(|()| self.block(otherwise))
            }
            Tail::Loop(_, parameters, _, body) => {
                self.bind(parameters);
                self.block(body)
            }
        }
    }

    fn bind(&mut self, names: &[Name]) {
        self.depths.extend(names.iter().map(|&name| (name, self.open.len())));
    }

    /// Goes outward, until it meets the binding or a function that has the variable already.
    fn capture(&mut self, atom: Atom) -> Result<(), Place> {
        let Some((&name, &depth)) = atom.variable().and_then(|it| self.depths.get_key_value(&it))
        else {
            return Ok(());
        };
        for (place, free) in self.open.iter_mut().skip(depth).rev() {
            if !free.insert(name) {
                break;
            }
            self.count += 1;
            if self.count > MOST_CAPTURES {
                return Err(*place);
            }
        }
        Ok(())
    }
}
