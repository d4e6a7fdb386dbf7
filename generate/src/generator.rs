//! What the generator keeps track of, and the top level of a program.

use fastrand::Rng;

use crate::data::Declared;
use crate::library;
use crate::tree::Tree;
use crate::types::{Type, function, list, pair};

/// No call is made that would take more than about so many operations, with its repeats.
pub(crate) const MOST_WORK: usize = 4000;

pub(crate) struct Generator {
    pub rng: Rng,
    pub variables: Vec<Variable>,
    pub definitions: Vec<Definition>,
    /// There are none in a program that is to use only the core of the language.
    pub declared: Vec<Declared>,
    /// The type variables in scope. Each is the type of some variable.
    pub rigid: Vec<usize>,
    pub next_type_variable: usize,
    /// About how often the expression in the making will run, for each run of its function.
    pub repeats: usize,
    /// About how many operations its function has so far.
    pub work: usize,
    pub in_function: bool,
    pub is_trusted: bool,
    /// One in so many operations throws caution away. Most programs have next to none.
    pub caution: u32,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub name: String,
    pub type_: Type,
    /// It is an `Int` that may be near the edges.
    pub is_wide: bool,
}

/// A function that is called by its name.
#[derive(Clone)]
pub(crate) struct Definition {
    pub name: String,
    pub generic: Vec<usize>,
    pub parameters: Vec<Type>,
    pub result: Type,
    pub fuel: Fuel,
    pub cost: usize,
}

/// What a function's first argument must be, for it to end soon.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fuel {
    None,
    UpTo(i64),
    /// It is being defined, so only its own recursion may call it.
    Unfinished,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Generator {
            caution: [10_000, 300, 40, 8][rng.usize(..4)],
            rng,
            variables: vec![],
            definitions: library::definitions(),
            declared: vec![],
            rigid: vec![],
            next_type_variable: library::FIRST_FREE_VARIABLE,
            repeats: 1,
            work: 0,
            in_function: false,
            is_trusted: false,
        }
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    /// The same, but never in a program of the core alone.
    pub fn uses_data(&mut self, odds: u32) -> bool {
        !self.declared.is_empty() && self.one_in(odds)
    }

    pub fn dares(&mut self) -> bool {
        self.one_in(self.caution)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// One of the choices, and likelier a late one.
    pub fn pick_recent<T>(&mut self, mut choices: Vec<T>) -> Option<T> {
        let count = Some(choices.len()).filter(|&count| count > 0)?;
        Some(choices.swap_remove(self.rng.usize(..count).max(self.rng.usize(..count))))
    }

    /// A name that is not in scope. Names come round again once their scope has ended.
    pub fn fresh(&self, letter: char) -> String {
        format!("{letter}{}", self.variables.len() + self.definitions.len())
    }

    pub fn bind(&mut self, letter: char, type_: &Type) -> String {
        let name = self.fresh(letter);
        self.variables.push(Variable { name: name.clone(), type_: type_.clone(), is_wide: false });
        name
    }

    /// Forgets afterwards what `make` binds.
    pub fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.variables.len(), self.definitions.len(), self.rigid.len());
        let made = make(self);
        self.variables.truncate(before.0);
        self.definitions.truncate(before.1);
        self.rigid.truncate(before.2);
        made
    }

    /// Reads the first inputs, and goes on with definitions and prints.
    pub fn program(&mut self, wide_inputs: &[bool], size: usize) -> Tree {
        let names = Vec::from_iter(wide_inputs.iter().map(|&is_wide| {
            let name = self.bind('x', &Type::Int);
            self.variables.last_mut().expect("it was just bound").is_wide = is_wide;
            format!("{name} = input()")
        }));
        let rest = self.statements(size);
        Tree::loose(&rest.type_.clone(), format!("let {} in\n@", names.join(", ")), [rest])
    }

    fn statements(&mut self, size: usize) -> Tree {
        let type_ = self.type_(2);
        if size < 20 {
            return self.expression(&type_, size);
        }
        let share = self.rng.usize(5..size.min(80));
        let (template, mut parts) = match self.rng.u32(..6) {
            0 => {
                let value = self.expression(&type_, share);
                (format!("let {} = @ in\n@", self.bind('v', &type_)), vec![value])
            }
            1 => ("let _ = print(@) in\n@".into(), vec![self.expression(&type_, share)]),
            _ => return self.with_definition(share, true, |it| it.statements(size - share)),
        };
        parts.push(self.statements(size - share));
        Tree::loose(&parts[1].type_.clone(), template, parts)
    }

    pub fn type_(&mut self, depth: u32) -> Type {
        if depth > 0 && self.uses_data(3) {
            return self.data_type(depth);
        }
        match self.rng.u32(..if depth == 0 { 10 } else { 16 }) {
            0 | 1 if !self.rigid.is_empty() => Type::Var(self.pick(&self.rigid.clone())),
            0..8 => Type::Int,
            8 | 9 => Type::Bool,
            10..13 => pair(&self.type_(depth - 1), &self.type_(depth - 1)),
            13 => list(&self.type_(depth - 1)),
            _ => {
                let parameters = Vec::from_iter((0..self.count()).map(|_| self.type_(depth - 1)));
                function(&parameters, &self.type_(depth - 1))
            }
        }
    }

    /// How many parameters: usually few, and sometimes more than there are registers.
    pub fn count(&mut self) -> usize {
        if self.one_in(12) { self.rng.usize(9..18) } else { self.rng.usize(..4) }
    }
}
