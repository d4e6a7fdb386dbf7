//! Makes an expression of a given type from what is in scope.

use crate::generator::{Definition, Fuel, Generator, MOST_WORK, Variable};
use crate::tree::{Tree, holes};
use crate::types::{Instance, Type, function, list, pair};

impl Generator {
    /// Expressions of these types, which share a size.
    pub fn expressions(&mut self, types: &[Type], size: usize) -> Vec<Tree> {
        let most = 2 * size.saturating_sub(1) / types.len().max(1);
        Vec::from_iter(types.iter().map(|type_| {
            let size = self.rng.usize(..=most).min(size.saturating_sub(1));
            self.expression(type_, size)
        }))
    }

    pub fn expression(&mut self, type_: &Type, size: usize) -> Tree {
        self.work += self.repeats;
        if size <= 1 {
            return match self.variable(type_) {
                Some(variable) if matches!(type_, Type::Var(_)) || !self.one_in(5) => variable,
                _ => self.build(type_, 0),
            };
        }
        if self.uses_data(8) {
            return self.match_(type_, size);
        }
        let half = size / 2;
        match self.rng.u32(..32) {
            0..4 => {
                let condition = self.expression(&Type::Bool, size / 3);
                let [yes, no] = [(); 2].map(|()| self.expression(type_, size / 3));
                Tree::loose(type_, "if @: @ else: @", [condition, yes, no])
            }
            4..7 => self.let_(type_, size),
            7 if self.repeats < 30 => {
                Tree::tight(type_, "print(@)", [self.expression(type_, size - 1)])
            }
            8 | 9 => self.field(type_, size),
            10..16 => self.call(type_, size).unwrap_or_else(|| self.build(type_, size)),
            16 | 17 => self.call_value(type_, size),
            18 if size > 12 => {
                self.scoped(|it| it.with_definition(half, false, |it| it.expression(type_, half)))
            }
            19 => self.take_apart(type_, size),
            20 if size > 8 && self.one_in(2) => self.crowd(type_, half),
            21 if self.is_trusted && self.dares() => self.misuse(type_, size),
            _ => self.build(type_, size),
        }
    }

    /// A variable, or a field of one.
    pub fn variable(&mut self, type_: &Type) -> Option<Tree> {
        let allows_wide = self.dares();
        let mut texts = vec![];
        for Variable { name, type_: own, is_wide } in &self.variables {
            texts.extend((own == type_ && (allows_wide || !is_wide)).then(|| name.clone()));
            if let Type::Pair(first, second) = own {
                texts.extend((**first == *type_).then(|| format!("{name}[0]")));
                texts.extend((**second == *type_).then(|| format!("{name}[1]")));
            }
        }
        self.pick_recent(texts).map(|text| Tree::tight(type_, text, []))
    }

    /// An expression of the form that belongs to the type.
    fn build(&mut self, type_: &Type, size: usize) -> Tree {
        match type_ {
            Type::Int => self.integer(size),
            Type::Bool => self.condition(size),
            Type::Var(_) => self.variable(type_).expect("a rigid type has a variable"),
            Type::Named(..) => self.construct(type_, size),
            Type::List(element) if size > 0 && self.uses_data(2) => self.list(element, size),
            Type::List(_) if size == 0 && self.rng.bool() => Tree::tight(type_, "nil()", []),
            Type::List(element) => Tree::call(
                type_,
                "cons",
                self.expressions(&[(**element).clone(), type_.clone()], size),
            ),
            Type::Pair(a, b) => Tree::tight(
                type_,
                "(@, @)",
                self.expressions(&[(**a).clone(), (**b).clone()], size),
            ),
            Type::Function(parameters, result) => self.lambda(parameters, result, size),
        }
    }

    fn let_(&mut self, type_: &Type, size: usize) -> Tree {
        let bound = self.type_(2);
        let value = self.expression(&bound, size / 3);
        self.scoped(|it| {
            let name = it.bind('v', &bound);
            let body = it.expression(type_, size - 1 - size / 3);
            Tree::loose(type_, format!("let {name} = @ in @"), [value, body])
        })
    }

    /// One half of a pair, which need never be built.
    fn field(&mut self, type_: &Type, size: usize) -> Tree {
        let other = self.type_(1);
        let (whole, template) = if self.rng.bool() {
            (pair(type_, &other), "$[0]")
        } else {
            (pair(&other, type_), "$[1]")
        };
        Tree::tight(type_, template, [self.expression(&whole, size - 1)])
    }

    /// A call of a definition that can give this type.
    fn call(&mut self, type_: &Type, size: usize) -> Option<Tree> {
        let fits = |definition: &Definition| {
            let mut instance = Vec::from_iter(definition.generic.iter().map(|&it| (it, None)));
            let is_cheap = definition.cost * self.repeats <= MOST_WORK;
            let is_ready = definition.fuel != Fuel::Unfinished;
            (is_cheap && is_ready && definition.result.matches(type_, &mut instance))
                .then(|| (definition.clone(), instance))
        };
        let (definition, instance) =
            self.pick_recent(self.definitions.iter().filter_map(fits).collect())?;
        Some(self.call_of(&definition, instance, size))
    }

    pub fn call_of(
        &mut self,
        definition: &Definition,
        mut instance: Instance,
        size: usize,
    ) -> Tree {
        for (_, choice) in &mut instance {
            choice.get_or_insert_with(|| self.type_(1));
        }
        self.work += definition.cost * self.repeats;
        let types =
            Vec::from_iter(definition.parameters.iter().map(|it| it.instantiate(&instance)));
        let mut arguments = self.expressions(&types, size);
        if let Fuel::UpTo(most) = definition.fuel {
            arguments[0] = match self.rng.bool() {
                true => Tree::int(self.rng.i64(0..=most)),
                false => Tree::loose(
                    &Type::Int,
                    format!("($ % {0} + {0}) % {0}", most + 1),
                    [arguments[0].clone()],
                ),
            };
        }
        Tree::call(&definition.result.instantiate(&instance), &definition.name, arguments)
    }

    /// A call of a variable, or of any expression.
    fn call_value(&mut self, type_: &Type, size: usize) -> Tree {
        let known = self.variables.iter().filter_map(|variable| match &variable.type_ {
            Type::Function(parameters, result) if **result == *type_ => Some(parameters.clone()),
            _ => None,
        });
        let (parameters, callee_size) = match self.pick_recent(known.collect()) {
            Some(parameters) if !self.one_in(4) => (parameters, 1),
            _ => ((0..self.count()).map(|_| self.type_(1)).collect(), size / 2),
        };
        self.work += 20 * self.repeats;
        let mut parts = vec![self.expression(&function(&parameters, type_), callee_size)];
        parts.extend(self.expressions(&parameters, size - callee_size));
        Tree::tight(type_, format!("$({})", holes(parameters.len())), parts)
    }

    /// The head and tail of a list, after a test unless it dares.
    fn take_apart(&mut self, type_: &Type, size: usize) -> Tree {
        let element = self.type_(1);
        let (whole, empty) =
            (self.expression(&list(&element), size / 3), self.expression(type_, 1));
        let test = if self.dares() { "false && " } else { "" };
        self.scoped(|it| {
            let l = it.bind('l', &list(&element));
            let (h, t) = (it.bind('h', &element), it.bind('t', &list(&element)));
            let template = format!(
                "let {l} = @ in if {test}isNil({l}): @ else: let {h} = head({l}), {t} = tail({l}) in @"
            );
            Tree::loose(type_, template, [whole, empty, it.expression(type_, size / 2)])
        })
    }

    /// More values than there are registers, all live across an expression.
    fn crowd(&mut self, type_: &Type, size: usize) -> Tree {
        self.scoped(|it| {
            let mut bindings = vec![];
            for _ in 0..it.rng.usize(8..24) {
                let bound = if it.one_in(4) { pair(&Type::Int, &Type::Int) } else { Type::Int };
                let value = it.expression(&bound, 2);
                bindings.push((it.bind('v', &bound), value));
            }
            let value = it.expression(type_, size);
            let uses = bindings.iter().map(|(name, value)| Tree::tight(&value.type_, name, []));
            let mut uses = Vec::from_iter(uses);
            it.rng.shuffle(&mut uses);
            let sum = uses.into_iter().fold(Tree::int(0), |sum, next| {
                let template = if next.type_ == Type::Int { "$ - $ % 64" } else { "$ + $[1] % 5" };
                Tree::loose(&Type::Int, template, [sum, next])
            });
            let last = Tree::tight(type_, "(@, print(@))[0]", [value, sum]);
            bindings.into_iter().rfold(last, |body, (name, value)| {
                Tree::loose(type_, format!("let {name} = @ in @"), [value, body])
            })
        })
    }

    /// An operation that fails its dynamic check, which only a trusted body may hold.
    fn misuse(&mut self, type_: &Type, size: usize) -> Tree {
        let (number, truth) = (&Type::Int, &Type::Bool);
        let (template, operands) = self.pick(
            &[
                ("$ + $", [number, truth]),
                ("$ < $", [&pair(number, number), number]),
                ("$ && $", [number, truth]),
                ("($[1], @)", [truth, number]),
                ("$(@)", [number, number]),
                ("$(@)", [&function(&[], number), number]),
            ]
            .map(|(template, operands)| (template, operands.map(Type::clone))),
        );
        let mut parts = self.expressions(&operands, size / 2);
        parts.push(self.expression(type_, 1));
        Tree::loose(type_, format!("let _ = {template} in @"), parts)
    }
}
