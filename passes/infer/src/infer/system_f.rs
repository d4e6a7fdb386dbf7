//! Writes down what inference found, as explicit System F.
//!
//! Each binder gets its scheme. Each generalized value gets a type abstraction, and each use of it
//! a type application, whose arguments are read off by matching the scheme against the type of the
//! use. A variable that no abstraction binds could be anything, so it becomes `Int`.

use garter_ir::core::{self, Signature};
use garter_ir::typed::{Expr, Kind, Program, Scribe};
use garter_ir::types::{Abbreviator, ByAddress, Type};
use garter_ir::{Arenas, Datum, Name, Notation, OrderedMap, Prim, Set};

use super::annotations::type_arguments;
use super::{Subst, inferrer::Inferrer, notes::Notes};

/// The program `main`, whose principal scheme is `scheme`.
pub(super) fn write<'a>(
    inferrer: &Inferrer<'a>,
    main: &core::Expr<'a>,
    scheme: Type<'a>,
) -> Program<'a> {
    let Inferrer { subst, notes, .. } = inferrer;
    let mut writer = Writer {
        arena: subst.arena(),
        subst,
        notes,
        reserved: vec![],
        assumptions: &inferrer.settings.assumptions,
        in_scope: OrderedMap::default(),
        renamed: OrderedMap::default(),
        made_int: Set::default(),
        abbreviator: Abbreviator::default(),
    };
    for (variable, written) in inferrer.assumed() {
        writer.in_scope.entry(variable).or_insert(written.unwrap_or(variable));
    }
    writer.reserved = writer.in_scope.values().copied().collect();
    let main = writer.abstraction(scheme.quantified().0, |this| this.expr(main));
    Program { abbreviations: writer.arena.list(writer.abbreviator.table), main }
}

struct Writer<'s, 'a> {
    arena: &'a Arenas<'a>,
    subst: &'s Subst<'a>,
    notes: &'s Notes<'a>,
    /// The names of the assumed variables, which no abstraction may take.
    reserved: Vec<Name>,
    assumptions: &'s [(Name, Type<'a>)],
    /// The variables that abstractions bind here, and what they are called: `a`, `b`, `c`, ...
    in_scope: OrderedMap<Name, Name>,
    /// What [`Self::rename`] made of each shared part, while the same variables are in scope.
    renamed: OrderedMap<ByAddress<'a>, Type<'a>>,
    /// The variables that have been met where no abstraction binds them.
    made_int: Set<Name>,
    abbreviator: Abbreviator<'a>,
}

impl<'a> Scribe<'a> for Writer<'_, 'a> {
    fn arena(&self) -> &'a Arenas<'a> {
        self.arena
    }

    /// The type as Typed has it: solved, with its variables renamed and its large parts named.
    fn type_(&mut self, type_: Type<'a>) -> Type<'a> {
        let renamed = self.rename(type_);
        self.abbreviator.shorten(self.arena, renamed)
    }

    fn type_of(&mut self, binder: &core::Binder<'a>) -> Type<'a> {
        self.type_(self.scheme_of(binder))
    }

    fn expr(&mut self, expr: &core::Expr<'a>) -> Expr<'a> {
        let written = match expr.kind {
            core::Kind::Annotate(inner, _) => {
                let scheme = self.notes.annotations[&expr.label];
                let variables = self.variables(scheme, self.type_at(inner));
                Expr { place: expr.place, ..self.abstraction(&variables, |this| this.expr(inner)) }
            }
            _ => self.copy(expr),
        };
        match self.type_arguments(expr) {
            [] => written,
            types => Expr { kind: Kind::TypeApply(self.arena.node(written), types), ..written },
        }
    }

    fn value(&mut self, name: &core::Binder<'a>, value: &core::Expr<'a>) -> Expr<'a> {
        self.abstraction(self.scheme_of(name).quantified().0, |this| this.expr(value))
    }

    fn member(&mut self, function: &core::Function<'a>) -> Expr<'a> {
        let scheme = self.scheme_of(&function.name);
        let checked = self.notes.functions.get(&function.name.name).copied();
        let type_ = checked.unwrap_or(scheme.quantified().1);
        let variables = match function.signature {
            Signature::Checked(..) => self.variables(scheme, type_),
            Signature::Inferred | Signature::Trusted(..) => scheme.quantified().0.to_vec(),
        };
        self.abstraction(&variables, |this| this.lambda(function, this.subst.head(type_)))
    }
}

impl<'a> Writer<'_, 'a> {
    /// The types at which `expr` is used, if it is polymorphic.
    fn type_arguments(&mut self, expr: &core::Expr<'a>) -> &'a [Type<'a>] {
        let instance = |scheme| type_arguments(self.subst, scheme, self.type_at(expr));
        let types = match expr.kind {
            core::Kind::Var(name) => {
                let bound = self.notes.schemes.get(&name).map(|&(_, scheme)| scheme);
                let assumed = || self.assumptions.iter().rfind(|it| it.0 == name).map(|it| it.1);
                bound.or_else(assumed).map_or(vec![], instance)
            }
            core::Kind::Annotate(..) if !self.notes.passed_on.contains_key(&expr.label) => {
                instance(self.notes.annotations[&expr.label])
            }
            core::Kind::Datum(Datum::Empty) => self.type_at(expr).parts().collect(),
            core::Kind::Prim(Prim::Fail, _) => vec![self.type_at(expr)],
            _ => return &[],
        };
        self.arena.list(types.into_iter().map(|type_| self.type_(type_)))
    }

    fn type_at(&self, expr: &core::Expr) -> Type<'a> {
        *self.notes.types.get(&expr.label).expect("the rules infer every subexpression")
    }

    fn scheme_of(&self, binder: &core::Binder) -> Type<'a> {
        self.notes.schemes.get(&binder.name).expect("the rules bind every name").1
    }

    /// The variables that stood in for those of a written `scheme` while `instance` was checked.
    fn variables(&self, scheme: Type<'a>, instance: Type<'a>) -> Vec<Name> {
        let stand_ins =
            type_arguments(self.subst, scheme, instance).into_iter().zip(scheme.quantified().0);
        let name = |(index, (type_, &written))| match self.subst.head(type_) {
            Type::Var(variable) if variable != written => variable,
            // Nothing mentions this one, so it only needs a name that no other in scope has.
            _ => Name::new(&format!("unused {}", self.in_scope.len() + index)),
        };
        stand_ins.enumerate().map(name).collect()
    }

    /// Writes `body` under a type abstraction, if there are `variables` to bind.
    fn abstraction(
        &mut self,
        variables: &[Name],
        body: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        match self.binding_variables(variables, body) {
            ([], body) => body,
            (names, body) => Expr { kind: Kind::TypeLambda(names, self.arena.node(body)), ..body },
        }
    }

    /// Gives `variables` the next free letters while `write` runs.
    fn binding_variables<T>(
        &mut self,
        variables: &[Name],
        write: impl FnOnce(&mut Self) -> T,
    ) -> (&'a [Name], T) {
        if variables.is_empty() {
            return (&[], write(self));
        }
        // In a group, a variable may be `Int` in one member and bound in the next.
        let is_stale = variables.iter().any(|variable| self.made_int.contains(variable));
        let set_aside = is_stale.then(|| std::mem::take(&mut self.renamed));
        let (depth, known) = (self.in_scope.len(), self.renamed.len());
        let names = self.arena.list(variables.iter().map(|&variable| {
            let next = self.letter(self.in_scope.len() - self.reserved.len());
            *self.in_scope.entry(variable).or_insert(next)
        }));
        let written = write(self);
        self.in_scope.truncate(depth);
        match set_aside {
            Some(outer) => self.renamed = outer,
            None => self.renamed.truncate(known),
        }
        (names, written)
    }

    /// The letter with this index, among those that no assumption has taken.
    fn letter(&self, index: usize) -> Name {
        if self.reserved.is_empty() {
            return Notation::Garter.variable(index);
        }
        let letters = (0..).map(|index| Notation::Garter.variable(index));
        letters.filter(|it| !self.reserved.contains(it)).nth(index).expect("there is no last one")
    }

    fn rename(&mut self, type_: Type<'a>) -> Type<'a> {
        let type_ = self.subst.head(type_);
        let renamed = match (type_, self.renamed.get(&ByAddress(type_))) {
            (_, Some(&known)) => return known,
            (Type::Int | Type::Bool, _) => return type_,
            (Type::Var(variable), _) => {
                let Some(&name) = self.in_scope.get(&variable) else {
                    self.made_int.insert(variable);
                    return Type::Int;
                };
                return Type::Var(name);
            }
            (Type::Forall(bound, &body), _) => {
                let (names, body) = self.binding_variables(bound, |this| this.rename(body));
                Type::Forall(names, self.arena.node(body))
            }
            _ => type_.map_parts(self.arena, |part| self.rename(part)),
        };
        self.renamed.insert(ByAddress(type_), renamed);
        renamed
    }
}
