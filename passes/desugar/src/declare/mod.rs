//! Replaces the declarations by trusted definitions of the constructors, tests and fields in use.
//!
//! ```text
//! type Box = Empty | Box(Int) in        def isEmpty(v') as (Box) => Bool: v' == "Empty" in
//! Box(1) is Empty                 =>    def Box(a') as (Int) => Box: %record("Box", a') in
//!                                       isEmpty(Box(1))
//! ```
//!
//! That is how the lecture makes a `List` of pairs, but here the signatures are right by
//! construction. What is left is Syntax, so inference needs no rule for data types. Before all
//! else, the program calls `%constructors("Empty", "Box")`, which its listing leaves out.

mod operation;

use garter_ir::surface::{Binding, Constructors, Expr, Function, Kind, Program};
use garter_ir::{Arenas, Datum, Diagnostic, Header, Map, Name, Place, Prim, syntax};

use operation::{Definer, Operation};

/// The `declare` pass.
pub fn declare<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    header: &Header,
) -> Result<syntax::Program<'a>, Vec<Diagnostic>> {
    let constructors = Constructors::of(program);
    let definer = Definer::new(arena, &constructors, program.name_supply());
    let mut declarer =
        Declarer { arena, header, definer, defined: Map::default(), definitions: vec![] };

    let (bindings, body) = program.outermost();
    let bindings = bindings.iter().copied().filter(|binding| !matches!(binding, Binding::Types(_)));
    let (library, own): (Vec<_>, Vec<_>) = bindings.partition(is_predefined);
    // The library is lowered on its own, since the definitions that it needs must come before it.
    let no_body = Expr::new(body.place, Kind::Int(0));
    let (library, _) = declarer.lower(library, no_body, true);
    let (own, body) = declarer.lower(own, body, false);
    // They were made in the order of use, and read better in that of the declarations.
    declarer.definitions.sort_by_key(|function| function.name.place);
    let definitions = declarer.definitions.iter().map(|&it| Binding::Group(arena.list([it])));
    let (for_library, for_own) = definitions.partition(is_predefined);

    let all = [declarer.definer.list_constructors(), for_library, library, for_own, own].concat();
    let main = Expr::new(program.main.place, body.under(arena, all).kind);
    let lowered = crate::within_depth(main)?.to_syntax(arena);
    Ok(lowered.expect("the checker holds that no other form of Surface is left"))
}

/// Whether it is the library's, which binds its names where the file starts.
fn is_predefined(binding: &Binding) -> bool {
    matches!(binding, Binding::Group([first, ..]) if first.name.place == Place::START)
}

struct Declarer<'a, 'd> {
    arena: &'a Arenas<'a>,
    header: &'d Header,
    definer: Definer<'a, 'd>,
    /// The function for each operation that has been used so far.
    defined: Map<Operation, Name>,
    definitions: Vec<Function<'a>>,
}

impl<'a> Declarer<'a, '_> {
    /// Lowers some of the outermost bindings, and an expression after them.
    fn lower(
        &mut self,
        bindings: Vec<Binding<'a>>,
        body: Expr<'a>,
        in_library: bool,
    ) -> (Vec<Binding<'a>>, Expr<'a>) {
        let whole =
            Expr::new(body.place, Kind::Let(self.arena.list(bindings), self.arena.node(body)));
        // Where checks are kept, a test may meet a value of any type.
        let on_any_value = self.header.options.untyped || self.header.options.keep_checks;
        let whole = whole.rewrite(self.arena, on_any_value, &mut |expr, on_any_value| {
            self.expr(expr, on_any_value, in_library)
        });
        let (bindings, body) = Program::new(whole).outermost();
        (bindings.to_vec(), body)
    }

    /// A call in the place of a form that Syntax lacks. The first such call defines its callee.
    fn expr(&mut self, expr: Expr<'a>, on_any_value: bool, in_library: bool) -> Expr<'a> {
        let mut place = expr.place;
        let (operation, argument) = match expr.kind {
            Kind::Constructor(name) => (Operation::Construct(name), None),
            Kind::Is(name, value) => (Operation::Is { name, on_any_value }, Some(*value)),
            Kind::Field(name, index, value) => (Operation::Field(name, index), Some(*value)),
            Kind::Tag(name, value) => {
                (Operation::Tag(self.definer.first_sibling(name)), Some(*value))
            }
            Kind::NoCase(value) => (Operation::NoCase(place), Some(*value)),
            // With `--keep-checks` it stands in typed code, and a student's `infer` need not know it.
            Kind::Prim(Prim::IsPair, &[value]) if self.header.options.keep_checks => {
                (Operation::IsPair, Some(value))
            }
            Kind::String(text) => {
                let symbol =
                    text.symbol().expect("the checker holds that only such strings are left");
                (Operation::Text, Some(Expr::new(place, Kind::Datum(Datum::Symbol(symbol)))))
            }
            Kind::Pin(because, type_, value) => {
                // A clash then has the value on one side, and the pattern on the other.
                place = because;
                (self.definer.pin(*type_), Some(*value))
            }
            _ => return expr,
        };
        let name = *self.defined.entry(operation).or_insert_with(|| {
            let function =
                self.definer.define(operation, if in_library { Place::START } else { place });
            self.definitions.push(function);
            function.name.name
        });
        let callee = Expr::new(place, Kind::Var(name));
        match operation {
            // A constructor with fields is the function itself, and one without is its result.
            Operation::Construct(name) if self.definer.has_fields(name) => callee,
            _ => Expr::new(expr.place, callee.call(self.arena, argument).kind),
        }
    }
}
