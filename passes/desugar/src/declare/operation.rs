//! The trusted function for each operation on constructed values.
//!
//! | a constructor | is | and is told by |
//! |---|---|---|
//! | with no fields | its symbol, or `[]` | `==` |
//! | with fields | a record, or for a list a cell | its rank among all the constructors |

use garter_ir::surface::{Binder, Binding, Constructor, Constructors, Expr, Function, Kind};
use garter_ir::surface::{Signature, cons, nil};
use garter_ir::{
    Arenas, Datum, Intrinsic, Map, Name, NameSupply, Notation, OrderedMap, OrderedSet, Place, Prim,
};
use garter_ir::{types::Type, x86::layout::FIRST_RANK};

/// What one function does. Two uses that are equal share it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Construct(Name),
    /// Unless it must work `on_any_value`, the test need only tell a constructor from its siblings.
    Is {
        name: Name,
        on_any_value: bool,
    },
    Field(Name, u32),
    /// Of the type whose first constructor this is.
    Tag(Name),
    IsPair,
    /// Makes a string of a symbol.
    Text,
    /// The identity on the type at this index.
    Pin(usize),
    /// An error has the place of the code that raises it, so each match has its own.
    NoCase(Place),
}

/// Writes those functions.
pub struct Definer<'a, 'd> {
    arena: &'a Arenas<'a>,
    constructors: &'d Constructors<'a>,
    ranks: Map<Name, i64>,
    /// The types that values are pinned to, by their text.
    pins: OrderedMap<String, Type<'a>>,
    names: NameSupply,
    /// The place of the code that is being written.
    place: Place,
}

impl<'a, 'd> Definer<'a, 'd> {
    pub fn new(
        arena: &'a Arenas<'a>,
        constructors: &'d Constructors<'a>,
        names: NameSupply,
    ) -> Self {
        let ranks = constructors.names().zip(FIRST_RANK as i64..).collect();
        let pins = OrderedMap::default();
        Definer { arena, constructors, ranks, pins, names, place: Place::START }
    }

    /// The definition of an operation that is first used at `place`.
    pub fn define(&mut self, operation: Operation, place: Place) -> Function<'a> {
        use Operation::*;
        let owner = match operation {
            Construct(name) | Is { name, .. } | Field(name, _) | Tag(name) => {
                Some(self.constructors[name])
            }
            Text => Some(self.constructors[Intrinsic::string()]),
            IsPair | Pin(_) | NoCase(_) => None,
        };
        let declared_at = owner.map_or(place, |it| it.variant.name.place);
        let binder = Binder::generated(declared_at, Name::new("v'"));
        self.place = if let NoCase(place) = operation { place } else { binder.place };

        let value = self.expr(Kind::Var(binder.name));
        let [a, b] = ["a", "b"].map(|name| Type::Var(Name::new(name)));
        let own = owner.map_or(a, |it| it.result(self.arena));
        // All but a constructor are `def stem(v') as (from) => to: body`.
        let (stem, from, to, body) = match operation {
            Construct(name) => return self.construct(self.constructors[name]),
            Is { name, on_any_value } => {
                (format!("is{}", title(name)), own, Type::Bool, self.is(name, value, on_any_value))
            }
            Field(name, index) => {
                let (stem, body) = match (name == cons(), index) {
                    (true, 0) => ("head".into(), self.call(Intrinsic::Head, [value])),
                    (true, _) => ("tail".into(), self.call(Intrinsic::Tail, [value])),
                    _ => {
                        let body = self.call(Intrinsic::Field, [value, self.int(index.into())]);
                        (format!("{}.{index}", title(name)), body)
                    }
                };
                (stem, own, self.constructors[name].variant.fields[index as usize].1, body)
            }
            Tag(first) => {
                (format!("tagOf{}", type_title(own)), own, Type::Int, self.tag(first, value))
            }
            IsPair => ("isPair".into(), a, Type::Bool, self.prim(Prim::IsPair, [value])),
            Text => {
                ("text".into(), Type::named("Symbol"), own, self.call(Intrinsic::Text, [value]))
            }
            Pin(index) => {
                let type_ = self.pins[index];
                (format!("as{}", type_title(type_)), type_, type_, value)
            }
            NoCase(_) => {
                let words = self.symbol(Name::new("no case matches "));
                ("noCase".into(), a, b, self.call(Intrinsic::FailWith, [words, value]))
            }
        };
        let name = Binder { name: self.names.named(&stem), ..binder };
        self.function(name, &[(binder, from)], to, declared_at, body)
    }

    /// The program's first step, which tells the run time the order of the constructors.
    pub fn list_constructors(&mut self) -> Vec<Binding<'a>> {
        self.place = Place::START;
        if self.ranks.is_empty() {
            return vec![];
        }
        let body =
            self.call(Intrinsic::Constructors, self.constructors.names().map(|it| self.symbol(it)));
        let name = Binder::new(Place::START, self.names.named("constructors'"));
        let function = self.function(name, &[], Type::named("Unit"), Place::START, body);
        let call = self.expr(Kind::Var(name.name)).call(self.arena, []);
        let unnamed = Binder::new(Place::START, Name::new("_"));
        vec![Binding::Group(self.arena.list([function])), Binding::Value(unnamed, call)]
    }

    pub fn pin(&mut self, type_: Type<'a>) -> Operation {
        Operation::Pin(self.pins.insert_full(type_.to_string(), type_).0)
    }

    pub fn first_sibling(&self, name: Name) -> Name {
        self.constructors[name].declaration.variants[0].name.name
    }

    pub fn has_fields(&self, name: Name) -> bool {
        !self.constructors[name].variant.fields.is_empty()
    }

    fn construct(&mut self, constructor: Constructor<'a>) -> Function<'a> {
        let (Binder { name, place, .. }, fields) =
            (constructor.variant.name, constructor.variant.fields);
        let parameter = |index| {
            Binder::generated(place, Name::new(&format!("{}'", Notation::Garter.variable(index))))
        };
        let parameters =
            Vec::from_iter((0..).map(parameter).zip(fields.iter().map(|field| field.1)));
        let values = parameters.iter().map(|(binder, _)| self.expr(Kind::Var(binder.name)));
        let body = match fields {
            [] => self.constant(name),
            _ if name == cons() => self.call(Intrinsic::Cons, values),
            _ => self.call(Intrinsic::Record, [self.symbol(name)].into_iter().chain(values)),
        };
        let stem = if name == Intrinsic::string() { Name::new("string") } else { name };
        let binder = Binder::generated(place, self.names.fresh(stem));
        self.function(binder, &parameters, constructor.result(self.arena), place, body)
    }

    /// The cheapest test that tells what this constructor makes from all else that `value` may be.
    fn is(&self, name: Name, value: Expr<'a>, on_any_value: bool) -> Expr<'a> {
        let equals = |name| self.prim(Prim::Equal, [value, self.constant(name)]);
        if !self.has_fields(name) {
            return equals(name);
        }
        let (constants, records) = self.siblings(name);
        let is_object = match constants[..] {
            [only] if !on_any_value => self.prim(Prim::Not, [equals(only)]),
            _ if name == cons() => self.call(Intrinsic::IsCell, [value]),
            _ => self.call(Intrinsic::IsRecord, [value]),
        };
        let rank = self.call(Intrinsic::Tag, [value]);
        let has_rank = self.prim(Prim::Equal, [rank, self.int(self.ranks[&name])]);
        match (on_any_value, constants.len(), records) {
            _ if name == cons() => is_object,
            (false, _, 1) => is_object,
            (false, 0, _) => has_rank,
            _ => self.expr(Kind::And(self.arena.node(is_object), self.arena.node(has_rank))),
        }
    }

    /// The position of a value's constructor: its rank, less that of the `first` of its type.
    fn tag(&self, first: Name, value: Expr<'a>) -> Expr<'a> {
        let branch = |parts: [Expr<'a>; 3]| {
            let [test, yes, no] = parts.map(|it| self.arena.node(it));
            self.expr(Kind::If(test, yes, no))
        };
        // A cell has no header, and so no rank.
        if first == nil() {
            return branch([self.is(first, value, false), self.int(0), self.int(1)]);
        }
        let [is_record, of_record, of_constant] =
            [Intrinsic::IsRecord, Intrinsic::Tag, Intrinsic::Rank].map(|it| self.call(it, [value]));
        let rank = match self.siblings(first) {
            (_, 0) => of_constant,
            (constants, _) if constants.is_empty() => of_record,
            _ => branch([is_record, of_record, of_constant]),
        };
        self.prim(Prim::Subtract, [rank, self.int(self.ranks[&first])])
    }

    /// The constructors of its type that have no fields, and how many have some. It matters only
    /// whether there is none, one or more, so both stop at two.
    fn siblings(&self, name: Name) -> (Vec<Name>, usize) {
        let variants = self.constructors[name].declaration.variants.iter();
        let constants = variants.clone().filter(|it| it.fields.is_empty()).map(|it| it.name.name);
        (constants.take(2).collect(), variants.filter(|it| !it.fields.is_empty()).take(2).count())
    }

    /// `def name(parameters) as (their types) => result: body`, declared at `place`.
    fn function(
        &self,
        name: Binder<'a>,
        parameters: &[(Binder<'a>, Type<'a>)],
        result: Type<'a>,
        place: Place,
        body: Expr<'a>,
    ) -> Function<'a> {
        let (binders, types): (Vec<_>, Vec<_>) = parameters.iter().copied().unzip();
        let type_ = Type::function(self.arena, &types, result);
        let mut variables = OrderedSet::default();
        type_.visit_variables(&mut |variable| _ = variables.insert(variable));
        let mut variables = Vec::from_iter(variables);
        variables.sort_by_key(Name::to_string);
        let scheme = self.arena.node(Type::forall(self.arena, &variables, type_));
        Function::new(name, self.arena.list(binders), Signature::Trusted(place, scheme), body)
    }

    fn constant(&self, name: Name) -> Expr<'a> {
        if name == nil() { self.expr(Kind::Datum(Datum::Empty)) } else { self.symbol(name) }
    }

    fn symbol(&self, name: Name) -> Expr<'a> {
        self.expr(Kind::Datum(Datum::Symbol(name)))
    }

    fn int(&self, value: i64) -> Expr<'a> {
        self.expr(Kind::Int(value))
    }

    fn call(&self, intrinsic: Intrinsic, operands: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        self.expr(Kind::Datum(intrinsic.symbol())).call(self.arena, operands)
    }

    fn prim<const N: usize>(&self, prim: Prim, operands: [Expr<'a>; N]) -> Expr<'a> {
        self.expr(Kind::Prim(prim, self.arena.list(operands)))
    }

    fn expr(&self, kind: Kind<'a>) -> Expr<'a> {
        Expr::new(self.place, kind)
    }
}

/// A constructor's name, as a part of a function's.
fn title(name: Name) -> String {
    let named = [(nil(), "Nil"), (cons(), "Cons"), (Intrinsic::string(), "String")];
    named.iter().find(|it| it.0 == name).map_or(name.stem().to_string(), |it| it.1.into())
}

fn type_title(type_: Type) -> String {
    match type_ {
        Type::Ctor(name, _) => name.stem().to_string(),
        Type::Int | Type::Bool => type_.to_string(),
        _ => "Pair".into(),
    }
}
