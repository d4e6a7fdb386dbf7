//! Walks over Surface that need not tell one form from another.

use super::{Binder, Binding, Case, Expr, Form, Function, Kind, Pattern, Program};
use crate::syntax::MAX_DEPTH;
use crate::{Arenas, NameSupply, Place};

impl<'a> Program<'a> {
    /// A supply of names that the program neither binds nor mentions.
    pub fn name_supply(&self) -> NameSupply {
        let mut supply = NameSupply::default();
        self.main.walk(|expr| {
            let in_patterns = expr.patterns().into_iter().flat_map(Pattern::binders);
            expr.binders().into_iter().chain(in_patterns).for_each(|it| supply.avoid(it.name));
            if let Kind::Var(name) = expr.kind {
                supply.avoid(name);
            }
        });
        supply
    }

    /// The place of a node or a pattern that is more than [`MAX_DEPTH`] deep.
    pub fn too_deep(&self) -> Option<Place> {
        let (mut exprs, mut patterns) = (vec![(&self.main, 1)], vec![]);
        while let Some((expr, depth)) = exprs.pop() {
            if depth > MAX_DEPTH {
                return Some(expr.place);
            }
            exprs.extend(expr.children().into_iter().rev().map(|child| (child, depth + 1)));
            patterns.extend(expr.patterns().into_iter().map(|pattern| (pattern, depth)));
        }
        while let Some((pattern, depth)) = patterns.pop() {
            if depth > MAX_DEPTH {
                return Some(pattern.place);
            }
            patterns.extend(pattern.parts().into_iter().map(|part| (part, depth + 1)));
        }
        None
    }
}

impl<'a> Expr<'a> {
    /// Rebuilds it from the leaves up. `change` gets each node once its children are done, and is
    /// told whether that node is in a trusted body, as this one is if `trusted`.
    pub fn rewrite(
        &self,
        arena: &'a Arenas<'a>,
        trusted: bool,
        change: &mut dyn FnMut(Self, bool) -> Self,
    ) -> Self {
        let rebuilt = self.map_children(arena, &mut |child, is_trusted_body| {
            child.rewrite(arena, trusted || is_trusted_body, change)
        });
        change(rebuilt, trusted)
    }

    /// This node with each child changed, in source order. `change` is told whether the child is
    /// the body of an `as` definition.
    pub fn map_children(
        &self,
        arena: &'a Arenas<'a>,
        change: &mut dyn FnMut(&Self, bool) -> Self,
    ) -> Self {
        let mut go = |child: &Self| change(child, false);
        let kind = match self.kind {
            Kind::Int(_) | Kind::TooLarge(_) | Kind::Bool(_) | Kind::Datum(_) => self.kind,
            Kind::Var(_) | Kind::String(_) | Kind::Constructor(_) => self.kind,
            Kind::Prim(prim, operands) => Kind::Prim(prim, arena.list(operands.iter().map(go))),
            Kind::And(left, right) => Kind::And(arena.node(go(left)), arena.node(go(right))),
            Kind::Or(left, right) => Kind::Or(arena.node(go(left)), arena.node(go(right))),
            Kind::If(test, yes, no) => {
                Kind::If(arena.node(go(test)), arena.node(go(yes)), arena.node(go(no)))
            }
            Kind::Let(bindings, body) => {
                let bindings = arena.list(bindings.iter().map(|it| it.map_children(arena, change)));
                Kind::Let(bindings, arena.node(change(body, false)))
            }
            Kind::Lambda(parameters, body) => Kind::Lambda(parameters, arena.node(go(body))),
            Kind::Call(callee, arguments) => {
                Kind::Call(arena.node(go(callee)), arena.list(arguments.iter().map(go)))
            }
            Kind::List(elements, rest) => {
                let elements = arena.list(elements.iter().map(&mut go));
                Kind::List(elements, rest.map(|rest| arena.node(go(rest))))
            }
            Kind::Match(value, cases) => {
                let value = arena.node(go(value));
                let case = |it: &Case<'a>| Case {
                    guard: it.guard.as_ref().map(&mut go),
                    body: go(&it.body),
                    ..*it
                };
                Kind::Match(value, arena.list(cases.iter().map(case)))
            }
            Kind::Pin(place, type_, value) => Kind::Pin(place, type_, arena.node(go(value))),
            Kind::Is(name, value) => Kind::Is(name, arena.node(go(value))),
            Kind::Field(name, index, value) => Kind::Field(name, index, arena.node(go(value))),
            Kind::Tag(name, value) => Kind::Tag(name, arena.node(go(value))),
            Kind::NoCase(value) => Kind::NoCase(arena.node(go(value))),
        };
        Expr { kind, ..*self }
    }

    /// Visits it and every expression inside it, in source order.
    pub fn walk(&self, mut visit: impl FnMut(&Self)) {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            visit(expr);
            pending.extend(expr.children().into_iter().rev());
        }
    }

    /// The expressions directly inside this one, in source order.
    pub fn children(&self) -> Vec<&'a Expr<'a>> {
        match self.kind {
            Kind::Int(_) | Kind::TooLarge(_) | Kind::Bool(_) | Kind::Datum(_) => vec![],
            Kind::Var(_) | Kind::String(_) | Kind::Constructor(_) => vec![],
            Kind::Prim(_, operands) => operands.iter().collect(),
            Kind::And(left, right) | Kind::Or(left, right) => vec![left, right],
            Kind::If(test, yes, no) => vec![test, yes, no],
            Kind::Let(bindings, body) => {
                let values = bindings.iter().flat_map(|binding| match binding {
                    Binding::Value(_, value) | Binding::Pattern(_, value) => vec![value],
                    Binding::Group(group) => group.iter().map(|it| &it.body).collect(),
                    Binding::Types(_) | Binding::Import(..) => vec![],
                });
                values.chain([body]).collect()
            }
            Kind::Call(callee, arguments) => [callee].into_iter().chain(arguments).collect(),
            Kind::List(elements, rest) => elements.iter().chain(rest).collect(),
            Kind::Match(value, cases) => {
                let arms = cases.iter().flat_map(|case| case.guard.iter().chain([&case.body]));
                [value].into_iter().chain(arms).collect()
            }
            Kind::Lambda(_, inner) | Kind::Pin(_, _, inner) | Kind::NoCase(inner) => vec![inner],
            Kind::Is(_, inner) | Kind::Field(_, _, inner) | Kind::Tag(_, inner) => vec![inner],
        }
    }

    /// The patterns of this node itself.
    pub fn patterns(&self) -> Vec<&'a Pattern<'a>> {
        let of_binding = |binding: &'a Binding<'a>| match binding {
            Binding::Pattern(pattern, _) => Some(pattern),
            _ => None,
        };
        match self.kind {
            Kind::Let(bindings, _) => bindings.iter().filter_map(of_binding).collect(),
            Kind::Match(_, cases) => cases.iter().map(|case| &case.pattern).collect(),
            _ => vec![],
        }
    }

    /// The variables that this node itself binds, other than by a pattern. A `Let` has its
    /// functions' parameters too.
    pub(crate) fn binders(&self) -> Vec<Binder<'a>> {
        let of_function = |it: &Function<'a>| [&[it.name], it.parameters].concat();
        let of_binding = |binding: &Binding<'a>| match *binding {
            Binding::Value(binder, _) => vec![binder],
            Binding::Group(group) => group.iter().flat_map(of_function).collect(),
            Binding::Pattern(..) | Binding::Types(_) | Binding::Import(..) => vec![],
        };
        match self.kind {
            Kind::Let(bindings, _) => bindings.iter().flat_map(of_binding).collect(),
            Kind::Lambda(parameters, _) => parameters.to_vec(),
            _ => vec![],
        }
    }
}

impl<'a> Binding<'a> {
    fn map_children(
        &self,
        arena: &'a Arenas<'a>,
        change: &mut dyn FnMut(&Expr<'a>, bool) -> Expr<'a>,
    ) -> Self {
        match *self {
            Binding::Value(binder, value) => Binding::Value(binder, change(&value, false)),
            Binding::Pattern(pattern, value) => Binding::Pattern(pattern, change(&value, false)),
            Binding::Group(group) => Binding::Group(arena.list(
                group.iter().map(|it| Function { body: change(&it.body, it.is_trusted()), ..*it }),
            )),
            Binding::Types(_) | Binding::Import(..) => *self,
        }
    }
}

impl<'a> Pattern<'a> {
    /// The patterns directly inside this one, from the left.
    pub fn parts(&self) -> Vec<&'a Pattern<'a>> {
        match self.form {
            Form::Any | Form::Name(_) | Form::Int(_) | Form::Bool(_) | Form::String(_) => vec![],
            Form::Pair(first, second) => vec![first, second],
            Form::List(elements, rest) => elements.iter().chain(rest).collect(),
            Form::Constructor(_, parts) | Form::Or(parts) => parts.iter().collect(),
            Form::As(inner, _) => vec![inner],
        }
    }

    /// This pattern with each of its [`parts`](Self::parts) changed.
    pub fn map_parts(&self, arena: &'a Arenas<'a>, mut change: impl FnMut(&Self) -> Self) -> Self {
        let parts = arena.list(self.parts().into_iter().map(&mut change));
        let form = match self.form {
            Form::Any | Form::Name(_) | Form::Int(_) | Form::Bool(_) | Form::String(_) => self.form,
            Form::Pair(..) => Form::Pair(&parts[0], &parts[1]),
            Form::List(elements, _) => {
                Form::List(&parts[..elements.len()], parts.get(elements.len()))
            }
            Form::Constructor(name, _) => Form::Constructor(name, parts),
            Form::Or(_) => Form::Or(parts),
            Form::As(_, binder) => Form::As(&parts[0], binder),
        };
        Pattern { form, ..*self }
    }

    /// Visits it and every pattern inside it, from the left.
    pub fn walk(&self, mut visit: impl FnMut(&Self)) {
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            visit(pattern);
            pending.extend(pattern.parts().into_iter().rev());
        }
    }

    /// The name that this pattern itself binds, apart from those of its parts.
    pub fn binder(&self) -> Option<Binder<'a>> {
        match self.form {
            Form::Name(name) => Some(Binder::new(self.place, name)),
            Form::As(_, binder) => Some(binder),
            _ => None,
        }
    }

    /// All its names. One that both sides of a `|` bind comes once for each.
    pub fn binders(&self) -> Vec<Binder<'a>> {
        let mut binders = vec![];
        self.walk(|pattern| binders.extend(pattern.binder()));
        binders
    }
}
