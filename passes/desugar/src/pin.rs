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

use garter_ir::surface::{Case, Constructors, Expr, Form, Kind, Pattern, Program, cons};
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Diagnostic, Header, Intrinsic, Map, Name, NameSupply, Notation, Place};

/// The `pin` pass. It leaves trusted bodies alone, since their patterns may be of several types.
pub fn pin<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    header: &Header,
) -> Result<Program<'a>, Vec<Diagnostic>> {
    let (constructors, mut faults) = (Constructors::of(program), vec![]);
    let main = program.main.rewrite(arena, header.options.untyped, &mut |expr, trusted| {
        let (Kind::Match(value, cases), false) = (expr.kind, trusted) else { return expr };
        let (known, names) = Default::default();
        let mut unifier = Unifier { arena, constructors: &constructors, known, names };
        let value = unifier.pinned(value, cases).unwrap_or_else(|fault| {
            faults.push(*fault);
            *value
        });
        Expr::new(expr.place, Kind::Match(arena.node(value), cases))
    });
    faults.sort_by_key(|fault| fault.place);
    if faults.is_empty() { crate::within_depth(main) } else { Err(faults) }
}

/// A pattern brings only new variables, so there is no need for an occurs check.
struct Unifier<'a, 'c> {
    arena: &'a Arenas<'a>,
    constructors: &'c Constructors<'a>,
    /// What each variable has turned out to be, and the pattern that said so.
    known: Map<Name, (Type<'a>, Place)>,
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

    fn apply(&self, type_: Type<'a>) -> Type<'a> {
        match type_ {
            Type::Var(variable) => self.known.get(&variable).map_or(type_, |it| self.apply(it.0)),
            _ => type_.map_parts(self.arena, |part| self.apply(part)),
        }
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
