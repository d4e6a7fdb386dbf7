//! Prepares for `eval` the forms that only Surface has. A match becomes its cases, one by one:
//!
//! ```text
//! match e:                      let value = e in
//!   case P if g: a       =>     if value fits P: (if g: a else: NEXT) else: NEXT
//!   case Q: b                   NEXT: if value fits Q: b else: "no case matches"
//! end
//! ```

use super::forms::UNTYPED;
use super::patterns::{BOOLEANS, CONS, Constructor, NIL, Pattern, Test};
use super::resolve::Resolver;
use super::{Context, Id, Kind};
use crate::machine::memory::Word;
use crate::machine::primitive::boolean;
use crate::machine::stack::scope::Atom;
use crate::surface::{self, Binding, Case, Declaration, Form, Text, cons, nil};
use crate::x86::layout::{EMPTY, UNIT, int, rank};
use crate::{Intrinsic, Name, OrderedSet, Place, Shape};

/// A constructor in scope.
#[derive(Clone)]
pub(super) struct Declared {
    constructor: Constructor,
    fields: usize,
    /// What its name stands for in an expression: a constant or a function.
    value: Atom,
}

/// What is wrong with a program that `resolve` would refuse. It is said when it is reached.
type Fault = String;

impl Resolver {
    pub(super) fn surface(&mut self, id: Id, expr: &surface::Expr) -> Result<Kind, Fault> {
        use surface::Kind::*;
        Ok(match expr.kind {
            String(text) => self.string(id, text),
            List(elements, rest) => {
                self.unchecked(id, elements.iter().chain(rest).map(|it| it as _));
                self.constants(id, rest.is_none().then_some(EMPTY));
                Kind::List(elements.len())
            }
            Constructor(name) => Kind::Atom(self.constructor(name)?.value),
            Match(value, cases) => self.cases(id, value, cases),
            Is(name, value) => {
                self.unchecked(id, [value as _]);
                Kind::Is(self.constructor(name)?.constructor.rank)
            }
            Field(name, index, value) => {
                self.unchecked(id, [value as _]);
                if name == cons() {
                    Kind::Intrinsic(if index == 0 { Intrinsic::Head } else { Intrinsic::Tail }, 1)
                } else {
                    self.constants(id, [int(index.into())]);
                    Kind::Intrinsic(Intrinsic::Field, 2)
                }
            }
            Tag(name, value) => {
                self.unchecked(id, [value as _]);
                Kind::Tag(self.constructor(name)?.constructor.siblings)
            }
            NoCase(value) => self.no_case(id, |this| this.unchecked(id, [value as _])),
            _ => unreachable!("the other forms are those of every tree"),
        })
    }

    pub(super) fn surface_binding(&mut self, parent: Id, binding: &Binding) {
        match *binding {
            Binding::Pattern(ref pattern, ref value) => {
                self.unchecked(parent, [value as _]);
                let (place, matched) = (pattern.place.to(value.place), self.scope.height - 1);
                let id = self.extra_operand(parent, Kind::Atom(Atom::Constant(UNIT)));
                let context = self.exprs[id].context;
                self.test(id, pattern);
                let yes = self.add(place, Kind::Atom(Atom::Constant(UNIT)), context);
                self.exprs[id].kind = Kind::If(yes, self.no_match(place, matched, context));
                self.scope.height += 1;
            }
            Binding::Types(group) => group.iter().for_each(|it| self.declare(it)),
            Binding::Import(place, path) => {
                let id =
                    self.extra_operand(parent, Kind::Error(format!("Cannot import \"{path}\"")));
                self.exprs[id].place = place;
            }
            Binding::Value(..) | Binding::Group(_) => unreachable!("every tree has these"),
        }
    }

    fn string(&mut self, id: Id, text: Text) -> Kind {
        // `%text` needs this symbol too.
        let string = self.scope.symbol(Intrinsic::string());
        if let Some(literal) = text.symbol() {
            let literal = self.scope.symbol(literal);
            self.constants(id, [literal]);
            return Kind::Intrinsic(Intrinsic::Text, 1);
        }
        let characters = Vec::from_iter(text.value().chars().map(|it| int(it as Word)));
        self.constants(id, [string]);
        let list = self.extra_operand(id, Kind::List(characters.len()));
        self.constants(list, characters.into_iter().chain([EMPTY]));
        Kind::Intrinsic(Intrinsic::Record, 2)
    }

    fn cases(&mut self, id: Id, value: &surface::Expr, cases: &[Case]) -> Kind {
        let (place, matched) = (self.exprs[id].place, self.scope.height);
        let context = self.exprs[id].context.unless_tail(Context::Body(id, matched));
        self.unchecked(id, [value as _]);
        let mut starts = Vec::from_iter(cases.iter().map(|_| self.blank(place, context)));
        starts.push(self.no_match(place, matched, context));
        for (case, &[start, next]) in cases.iter().zip(starts.array_windows()) {
            let outside = self.scope.mark();
            self.test(start, &case.pattern);
            let yes = match &case.guard {
                None => self.expr(&case.body, context),
                Some(guard) => {
                    let (guarded, inside) = (self.blank(guard.place, context), self.scope.mark());
                    self.operands(guarded, &[UNTYPED.operand(guard, Some(Shape::Bool))]);
                    self.scope.restore(inside);
                    self.exprs[guarded].kind = Kind::If(self.expr(&case.body, context), next);
                    guarded
                }
            };
            self.exprs[start].kind = Kind::If(yes, next);
            self.scope.restore(outside);
        }
        Kind::Let(starts[0])
    }

    /// Fails with the value that is at this height in the frame.
    fn no_match(&mut self, place: Place, matched: usize, context: Context) -> Id {
        let (id, start) = (self.blank(place, context), self.scope.mark());
        self.exprs[id].kind = self.no_case(id, |this| {
            this.extra_operand(id, Kind::Atom(Atom::Local(matched)));
        });
        self.scope.restore(start);
        id
    }

    fn no_case(&mut self, id: Id, value: impl FnOnce(&mut Self)) -> Kind {
        let words = self.scope.symbol(Name::new("no case matches "));
        self.constants(id, [words]);
        value(self);
        Kind::Intrinsic(Intrinsic::FailWith, 2)
    }

    /// Gives an `if` its condition: that the value on top of the frame fits. Binds the names.
    fn test(&mut self, parent: Id, pattern: &surface::Pattern) {
        let names = OrderedSet::from_iter(pattern.binders().iter().map(|binder| binder.name));
        let start = self.scope.height;
        let is_typed = !(self.is_trusted || self.options.untyped || self.options.keep_checks);
        self.scope.bind(names.iter().copied());
        self.scope.make_room(1);
        let kind = match self.pattern(pattern) {
            Ok(pattern) => {
                Kind::Fits(Box::new(Test { pattern, names: start..self.scope.height, is_typed }))
            }
            Err(fault) => Kind::Error(fault),
        };
        let id = self.extra_operand(parent, kind);
        self.exprs[id].place = pattern.place;
    }

    fn pattern(&mut self, pattern: &surface::Pattern) -> Result<Pattern, Fault> {
        let parts = pattern.parts().into_iter().map(|part| self.pattern(part));
        let mut parts = parts.collect::<Result<Vec<_>, _>>()?;
        let mut last_or = |otherwise| Box::new(parts.pop().unwrap_or(otherwise));
        let empty = || Pattern::Constructor(NIL, vec![]);
        Ok(match pattern.form {
            Form::Any => Pattern::Any,
            Form::Name(name) | Form::As(_, surface::Binder { name, .. }) => {
                Pattern::As(last_or(Pattern::Any), self.scope.index(name))
            }
            Form::Int(number) => Pattern::Int(number),
            Form::Bool(truth) => {
                let constructor = Constructor { rank: rank(boolean(truth)), siblings: BOOLEANS };
                Pattern::Constructor(constructor, vec![])
            }
            Form::String(text) => {
                let rank = rank(self.scope.symbol(Intrinsic::string()));
                let characters = text.value().chars().map(|it| Pattern::Int(it as i64)).collect();
                let list = Pattern::List(characters, Box::new(empty()));
                Pattern::Constructor(Constructor { rank, siblings: rank..rank + 1 }, vec![list])
            }
            Form::Pair(..) => Pattern::Pair(parts),
            Form::List(_, None) => Pattern::List(parts, Box::new(empty())),
            Form::List(_, Some(_)) => {
                let rest = last_or(Pattern::Any);
                Pattern::List(parts, rest)
            }
            Form::Constructor(name, _) => match self.constructor(name)? {
                Declared { constructor, fields, .. } if fields == parts.len() => {
                    Pattern::Constructor(constructor, parts)
                }
                Declared { fields, .. } => {
                    return Err(format!("'{name}' has arity {fields}, not {}", parts.len()));
                }
            },
            Form::Or(_) => Pattern::Or(parts),
        })
    }

    /// Brings a type's constructors into scope. Each is a new symbol, whatever its name, so ranks
    /// are in declared order, and one that hides another differs from it.
    fn declare(&mut self, declaration: &Declaration) {
        let names = declaration.variants.iter().map(|variant| variant.name.name);
        let symbols = Vec::from_iter(names.map(|name| match name == Intrinsic::string() {
            true => self.scope.symbol(name),
            false => self.scope.new_symbol(name),
        }));
        let siblings = rank(symbols[0])..rank(symbols[0]) + symbols.len();
        for (variant, symbol) in declaration.variants.iter().zip(symbols) {
            let (surface::Binder { place, name, .. }, fields) =
                (variant.name, variant.fields.len());
            let ordinary = Constructor { rank: rank(symbol), siblings: siblings.clone() };
            let record = Kind::Intrinsic(Intrinsic::Record, 1 + fields);
            let (constructor, value) = match fields {
                0 if name == nil() => (NIL, Atom::Constant(EMPTY)),
                2 if name == cons() => (CONS, self.built_in(place, None, 2, Kind::List(1))),
                0 => (ordinary, Atom::Constant(symbol)),
                _ => (ordinary, self.built_in(place, Some(symbol), fields, record)),
            };
            self.constructors.insert(name, Declared { constructor, fields, value });
        }
    }

    fn constructor(&self, name: Name) -> Result<Declared, Fault> {
        self.constructors.get(&name).cloned().ok_or_else(|| format!("Unbound constructor '{name}'"))
    }
}
