//! Lambdas and definitions. A recursive one counts its first parameter toward an end.

use crate::generator::{Definition, Fuel, Generator, MOST_WORK};
use crate::tree::Tree;
use crate::types::Type::{self, Bool, Int};
use crate::types::{function, list};

/// How a function calls itself, or the next of its group.
#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    None,
    /// By a tail call, counting down.
    Loop,
    /// By a tail call, counting up.
    Climb,
    /// Once, and then goes on.
    Linear,
    Twice,
    /// Along a list.
    Walk,
}

impl Generator {
    pub fn lambda(&mut self, parameters: &[Type], result: &Type, size: usize) -> Tree {
        let type_ = function(parameters, result);
        let is_plain = |it: &&Definition| {
            let own = function(&it.parameters, &it.result);
            let mut instance = Vec::from_iter(it.generic.iter().map(|&variable| (variable, None)));
            // The library's names are found in the text by the bracket after them.
            let is_named = it.name.starts_with('f') && it.name.ends_with(char::is_numeric);
            is_named && it.fuel == Fuel::None && it.cost < 100 && own.matches(&type_, &mut instance)
        };
        let names = self.definitions.iter().filter(is_plain).map(|it| it.name.clone());
        if let Some(name) = self.pick_recent(names.collect()).filter(|_| self.rng.bool()) {
            return Tree::tight(&type_, name, []);
        }
        if parameters.is_empty() && *result == Int && self.one_in(8) {
            return Tree::tight(&type_, "input", []);
        }
        // Nothing says how often it will be called.
        let outer = (self.repeats, self.in_function, self.work);
        (self.repeats, self.in_function) = (self.repeats.saturating_mul(25).min(MOST_WORK), true);
        let lambda = self.scoped(|it| {
            let names = Vec::from_iter(parameters.iter().map(|type_| it.bind('p', type_)));
            let body = it.expression(result, size.saturating_sub(1));
            Tree::loose(&type_, format!("lambda({}): @", names.join(", ")), [body])
        });
        (self.repeats, self.in_function, self.work) = outer;
        lambda
    }

    /// Defines a group, calls it, and goes on with `rest`.
    pub fn with_definition(
        &mut self,
        size: usize,
        at_top: bool,
        rest: impl FnOnce(&mut Self) -> Tree,
    ) -> Tree {
        let (mut template, mut parts, first) = self.group(size);
        let end = if at_top { "\n" } else { " " };
        let mut calls = vec![];
        for _ in 0..self.rng.usize(1..3) {
            if first.cost * self.repeats <= 4 * MOST_WORK {
                let instance = first.generic.iter().map(|&variable| (variable, None)).collect();
                let mut call = self.call_of(&first, instance, 8);
                let type_ = call.type_.clone();
                if at_top {
                    call = Tree::tight(&type_, "print(@)", [call]);
                }
                calls.push((self.bind('v', &type_), call));
            }
        }
        let body = calls.into_iter().rfold(rest(self), |body, (name, call)| {
            Tree::loose(&body.type_.clone(), format!("let {name} = @ in{end}@"), [call, body])
        });
        let type_ = body.type_.clone();
        template += &format!(" in{end}@");
        parts.push(body);
        Tree::loose(&type_, template, parts)
    }

    /// The text and bodies of a group, which is then in scope, and its first member.
    fn group(&mut self, size: usize) -> (String, Vec<Tree>, Definition) {
        use Recursion::*;
        let recursion =
            self.pick(&[None, None, None, Loop, Loop, Climb, Linear, Linear, Twice, Walk]);
        let is_mutual = matches!(recursion, Loop | Linear | Twice) && self.one_in(4);
        let members = if is_mutual { self.rng.usize(2..4) } else { 1 };
        let (fuel, trips) = match recursion {
            None => (0, 1),
            Twice => (6, 40),
            _ => self.pick(&[(4, 4), (12, 12), (12, 12), (60, 60)]),
        };

        let generic = Vec::from_iter((0..self.pick(&[0, 0, 1, 2])).map(|_| {
            self.next_type_variable += 1;
            self.next_type_variable
        }));
        let (first, outer_rigid) = (self.definitions.len(), self.rigid.len());
        self.rigid.extend(&generic);
        let result = self.type_(2);
        for _ in 0..members {
            let mut parameters = match recursion {
                None => vec![],
                Walk => vec![list(&self.type_(1))],
                _ => vec![Int],
            };
            parameters.extend(generic.iter().map(|&variable| Type::Var(variable)));
            parameters.extend((0..self.count()).map(|_| self.type_(1)));
            parameters.extend((recursion != None && self.rng.bool()).then(|| result.clone()));
            let (name, generic, result) = (self.fresh('f'), generic.clone(), result.clone());
            let fuel = Fuel::Unfinished;
            self.definitions.push(Definition { name, generic, parameters, result, fuel, cost: 0 });
        }

        let outer = (self.repeats, self.work, self.in_function);
        (self.repeats, self.work, self.in_function) = (trips, 0, true);
        let (mut headings, mut bodies) = (vec![], vec![]);
        for member in 0..members {
            let own = self.definitions[first + member].clone();
            let next = self.definitions[first + (member + 1) % members].clone();
            let (heading, body) =
                self.scoped(|it| it.member(&own, &next, recursion, fuel, size / members));
            headings.push(heading);
            bodies.push(body);
        }
        for definition in &mut self.definitions[first..] {
            definition.cost = self.work;
            definition.fuel =
                if matches!(recursion, None | Walk) { Fuel::None } else { Fuel::UpTo(fuel) };
        }
        (self.repeats, self.work, self.in_function) = outer;
        self.rigid.truncate(outer_rigid);
        (format!("def {}", headings.join("\nand ")), bodies, self.definitions[first].clone())
    }

    /// The heading and the body of one function.
    fn member(
        &mut self,
        own: &Definition,
        next: &Definition,
        recursion: Recursion,
        fuel: i64,
        size: usize,
    ) -> (String, Tree) {
        let type_ = function(&own.parameters, &own.result);
        // A signature is closed. In a group, it would tie its variables to those of the others.
        let can_sign = type_.variables().iter().all(|it| own.generic.contains(it))
            && (own.name == next.name || own.generic.is_empty());
        let mut mark = self.pick(&["", "", "", "::", "as"]);
        // To trust a function with `List` would hide the predefined one.
        if mark == "as" && !self.declared.is_empty() && !type_.is_built_in() {
            mark = "::";
        }
        let signature =
            if can_sign && !mark.is_empty() { format!(" {mark} {type_}") } else { "".into() };
        let was_trusted = self.is_trusted;
        self.is_trusted |= can_sign && mark == "as";

        let names = Vec::from_iter(own.parameters.iter().map(|type_| self.bind('p', type_)));
        let body = match recursion {
            Recursion::None => self.expression(&own.result, size),
            _ => self.recursive_body(&names, next, recursion, fuel, size),
        };
        self.is_trusted = was_trusted;
        (format!("{}({}){signature}: @", own.name, names.join(", ")), body)
    }

    fn recursive_body(
        &mut self,
        names: &[String],
        next: &Definition,
        recursion: Recursion,
        fuel: i64,
        size: usize,
    ) -> Tree {
        let (n, result) = (&names[0], &next.result);
        let (ends, goes_on, onward) = match (recursion, self.rng.u32(..3)) {
            (Recursion::Walk, _) => {
                (format!("isNil({n})"), format!("!isNil({n})"), format!("tail({n})"))
            }
            (Recursion::Climb, _) => {
                (format!("{n} >= {fuel}"), format!("{n} < {fuel}"), format!("{n} + 1"))
            }
            (_, 0) => (format!("{n} == 0"), format!("{n} != 0"), format!("{n} - 1")),
            (_, 1) => (format!("{n} <= 0"), format!("{n} > 0"), format!("{n} - 1")),
            _ => (format!("{n} < 2"), format!("2 <= {n}"), format!("sub1({n})")),
        };
        let base = self.expression(result, size / 5);
        let (mut before, mut after) = (String::new(), vec![]);
        if let (Recursion::Walk, Type::List(element)) = (recursion, &next.parameters[0]) {
            before = format!("let {} = head({n}) in ", self.bind('h', element));
        }
        let again = |it: &mut Self| it.recursive_call(names, next, &onward, size / 3);
        let is_tail = matches!(recursion, Recursion::Loop | Recursion::Climb)
            || recursion == Recursion::Walk && self.rng.bool();
        let step = match (result, self.rng.u32(..4)) {
            (_, 0) if is_tail => {
                let parts = [self.expression(&Bool, size / 5), again(self), again(self)];
                Tree::loose(result, "if @: @ else: @", parts)
            }
            (Bool, 1) if is_tail => {
                let template = self.pick(&["$ && $", "$ || $"]);
                Tree::loose(result, template, [self.expression(&Bool, size / 5), again(self)])
            }
            _ if is_tail => again(self),
            (Int, 0..3) => {
                let other = match recursion {
                    Recursion::Twice => again(self),
                    _ => self.expression(&Int, size / 4),
                };
                let mut parts = [again(self), other];
                self.rng.shuffle(&mut parts);
                let template =
                    if self.dares() { "$ * $" } else { self.pick(&["$ + $", "$ + $", "$ - $"]) };
                Tree::loose(result, template, parts)
            }
            (Type::List(element), 0..3) if recursion != Recursion::Twice => {
                Tree::call(result, "cons", vec![self.expression(element, size / 4), again(self)])
            }
            _ => {
                for _ in 0..1 + usize::from(recursion == Recursion::Twice) {
                    after.push(again(self));
                    before += &format!("let {} = @ in ", self.bind('r', result));
                }
                self.expression(result, size / 2)
            }
        };
        after.push(step);
        let step = Tree::loose(result, before + "@", after);
        match self.rng.bool() {
            true => Tree::loose(result, format!("if {ends}: @ else: @"), [base, step]),
            false => Tree::loose(result, format!("if {goes_on}: @ else: @"), [step, base]),
        }
    }

    /// A call in which many arguments are the caller's own parameters, in place or permuted.
    fn recursive_call(
        &mut self,
        names: &[String],
        next: &Definition,
        onward: &str,
        size: usize,
    ) -> Tree {
        let mut arguments = self.expressions(&next.parameters, size);
        arguments[0] = Tree::tight(&next.parameters[0], onward, []);
        for (argument, name) in arguments.iter_mut().zip(names).skip(1) {
            let fits =
                self.variables.iter().any(|it| it.name == *name && it.type_ == argument.type_);
            // A function that wraps the last one round may double the work each time.
            if fits
                && (self.one_in(3)
                    || matches!(argument.type_, Type::Function(..)) && !self.one_in(4))
            {
                *argument = Tree::tight(&argument.type_, name, []);
            }
        }
        Tree::call(&next.result, &next.name, arguments)
    }
}
