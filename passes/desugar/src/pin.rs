//! Finds the one type that the patterns of a match have, and pins the matched value to it.
//!
//! ```text
//! match p:                            match (p : (Option[Int], a)):
//!   case (None, _): 0          =>       case (None, _): 0
//!   case (Some(1), _): 1                case (Some(1), _): 1
//!   case _: 2                           case _: 2
//! end                                 end
//! ```
//!
//! The declarations alone settle that type. So `cover` and `decide`, which come before inference,
//! never meet a column of two types, and inference blames the value and not some test made of it.
//! A name has one type on all sides of a `|`, so `(x, 1) | (_, x)` is for an `(Int, Int)`.

use garter_ir::surface::{Binder, Case, Constructors, Expr, Form, Kind, Pattern, Program, cons};
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Diagnostic, Header, Intrinsic, Map, Name, NameSupply, Notation, Place};

/// To unify the types of names may double a type again and again. So what would take one past so
/// many parts is left to inference.
const LARGEST: usize = 200;

/// The `pin` pass. It leaves trusted bodies alone, since their patterns may be of several types.
pub fn pin<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    header: &Header,
) -> Result<Program<'a>, Vec<Diagnostic>> {
    let (constructors, mut faults) = (Constructors::of(program), vec![]);
    let main = program.main.rewrite(arena, header.options.untyped, &mut |expr, trusted| {
        let (Kind::Match(value, cases), false) = (expr.kind, trusted) else { return expr };
        let (known, bound, names) = Default::default();
        let mut unifier = Unifier { arena, constructors: &constructors, known, bound, names };
        let value = unifier.pinned(value, cases).unwrap_or_else(|fault| {
            faults.push(*fault);
            *value
        });
        Expr::new(expr.place, Kind::Match(arena.node(value), cases))
    });
    faults.sort_by_key(|fault| fault.place);
    if faults.is_empty() { crate::within_depth(main) } else { Err(faults) }
}

/// A pattern brings only new variables, so `check` needs no occurs check.
struct Unifier<'a, 'c> {
    arena: &'a Arenas<'a>,
    constructors: &'c Constructors<'a>,
    /// What each variable has turned out to be, and the pattern that said so.
    known: Map<Name, (Type<'a>, Place)>,
    /// Each name in the patterns, and the type of what it stands for there.
    bound: Vec<(Binder<'a>, Type<'a>)>,
    names: NameSupply,
}

impl<'a> Unifier<'a, '_> {
    /// The value with its pin. Where every pattern is a wildcard, it needs none.
    fn pinned(
        &mut self,
        value: &'a Expr<'a>,
        cases: &[Case<'a>],
    ) -> Result<Expr<'a>, Box<Diagnostic>> {
        let whole = self.names.named("t");
        for case in cases {
            self.check(&case.pattern, Type::Var(whole), case.pattern.place)?;
        }
        let mut firsts = Map::default();
        for this in std::mem::take(&mut self.bound) {
            let first = *firsts.entry(this.0.name).or_insert(this);
            let is_checked = first.0 != this.0 && self.is_small(first.1) && self.is_small(this.1);
            if is_checked && !self.unify(first.1, this.1, Type::Var(whole)) {
                return Err(self.two_types(first, this));
            }
        }
        let Some(&(type_, because)) = self.known.get(&whole) else { return Ok(*value) };
        let type_ = Namer::new(self.arena, Notation::Garter, &[]).rename(self.apply(type_));
        Ok(Expr::new(value.place, Kind::Pin(because, self.arena.node(type_), value)))
    }

    /// Makes sure that `pattern` has the type `expected`, which the code at `because` asks for.
    fn check(
        &mut self,
        pattern: &Pattern<'a>,
        expected: Type<'a>,
        because: Place,
    ) -> Result<(), Box<Diagnostic>> {
        self.bound.extend(pattern.binder().map(|binder| (binder, expected)));
        let mut parts = pattern.parts().into_iter();
        let Some(found) = self.outline(pattern) else {
            // The parts of a `|` or an `as` are for the same value.
            return parts.try_for_each(|part| self.check(part, expected, because));
        };
        let (type_, because) = match expected {
            Type::Var(variable) => *self.known.entry(variable).or_insert((found, pattern.place)),
            _ => (expected, because),
        };
        if !type_.has_same_head(found) {
            return Err(self.clash((type_, because), (found, pattern.place)));
        }
        let mut parts = parts.zip(self.types_of_parts(pattern, type_, because));
        parts.try_for_each(|(part, (expected, because))| self.check(part, expected, because))
    }

    /// What each part of a pattern of this type must be, and the place that asks for that.
    fn types_of_parts(
        &self,
        pattern: &Pattern<'a>,
        type_: Type<'a>,
        because: Place,
    ) -> Vec<(Type<'a>, Place)> {
        let arguments = Vec::from_iter(type_.parts());
        match pattern.form {
            Form::List(elements, _) => {
                let elements = elements.iter().map(|_| (arguments[0], because));
                elements.chain([(type_, pattern.place)]).collect()
            }
            Form::Constructor(name, _) => {
                let constructor = self.constructors[name];
                let parameters = constructor.declaration.parameters.iter().map(|it| it.name);
                let field = |&(place, field): &(Place, Type<'a>)| {
                    let field = field.substitute(self.arena, parameters.clone().zip(type_.parts()));
                    // The library's declarations have no place to point at.
                    (field, if place.is_empty() { because } else { place })
                };
                constructor.variant.fields.iter().map(field).collect()
            }
            _ => arguments.iter().map(|&argument| (argument, because)).collect(),
        }
    }

    /// The type that the outside of a pattern has, with new variables for all inside it.
    fn outline(&mut self, pattern: &Pattern<'a>) -> Option<Type<'a>> {
        let mut fresh = || Type::Var(self.names.named("t"));
        let constructor = match pattern.form {
            Form::Int(_) => return Some(Type::Int),
            Form::Bool(_) => return Some(Type::Bool),
            Form::Pair(..) => return Some(Type::pair(self.arena, fresh(), fresh())),
            Form::String(_) => Intrinsic::string(),
            Form::List(..) => cons(),
            Form::Constructor(name, _) => name,
            _ => return None,
        };
        let declaration = self.constructors[constructor].declaration;
        let arguments = self.arena.list(declaration.parameters.iter().map(|_| fresh()));
        Some(Type::Ctor(declaration.name.name, arguments))
    }

    /// Makes two types one, if they can be. Their variables are all in `whole`.
    fn unify(&mut self, this: Type<'a>, that: Type<'a>, whole: Type<'a>) -> bool {
        match (self.head(this), self.head(that)) {
            (Type::Var(this), Type::Var(that)) if this == that => true,
            (Type::Var(variable), other) | (other, Type::Var(variable)) => {
                let occurs = self.all_parts(other).any(|part| part == Type::Var(variable));
                self.known.insert(variable, (other, Place::START));
                if occurs || !self.is_small(whole) {
                    self.known.remove(&variable);
                }
                !occurs
            }
            (this, that) => {
                let mut pairs = this.parts().zip(that.parts());
                this.has_same_head(that) && pairs.all(|(this, that)| self.unify(this, that, whole))
            }
        }
    }

    fn is_small(&self, type_: Type<'a>) -> bool {
        self.all_parts(type_).nth(LARGEST).is_none()
    }

    fn all_parts(&self, type_: Type<'a>) -> impl Iterator<Item = Type<'a>> {
        let mut pending = vec![type_];
        std::iter::from_fn(move || {
            Some(self.head(pending.pop()?)).inspect(|part| pending.extend(part.parts()))
        })
    }

    fn head(&self, type_: Type<'a>) -> Type<'a> {
        let Type::Var(variable) = type_ else { return type_ };
        self.known.get(&variable).map_or(type_, |it| self.head(it.0))
    }

    fn apply(&self, type_: Type<'a>) -> Type<'a> {
        self.head(type_).map_parts(self.arena, |part| self.apply(part))
    }

    fn two_types(&self, first: (Binder, Type<'a>), other: (Binder, Type<'a>)) -> Box<Diagnostic> {
        let mut namer = Namer::new(self.arena, Notation::Garter, &[]);
        let [wanted, given] = [first.1, other.1].map(|it| namer.show(self.apply(it)));
        let name = first.0.name.stem();
        let message =
            format!("Type error: cannot unify {wanted} and {given}, the types of `{name}`");
        let fault = Diagnostic::new(other.0.place, message)
            .mark(other.0.place, format!("here `{name}` has the type {given}"))
            .mark(first.0.place, format!("here `{name}` has the type {wanted}"));
        Box::new(fault.hint("a name has one type on both sides of `|`, so make two cases"))
    }

    fn clash(&self, expected: (Type<'a>, Place), found: (Type<'a>, Place)) -> Box<Diagnostic> {
        let mut namer = Namer::new(self.arena, Notation::Garter, &[]);
        let [wanted, given] =
            [expected.0, found.0].map(|it| namer.show(self.apply(it.cut_short(self.arena))));
        let fault =
            Diagnostic::new(found.1, format!("Type error: cannot unify {wanted} and {given}"))
                .mark(found.1, format!("this pattern is for values of type {given}"))
                .mark(expected.1, format!("this asks for {wanted} there"));
        Box::new(fault)
    }
}
