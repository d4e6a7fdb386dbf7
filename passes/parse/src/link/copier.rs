//! The walk that copies one of the library's definitions. The copy has the place of the mention,
//! names that are none of the user's, and copies of its own of all that it mentions.
//!
//! ```text
//! def f(n) as ..: _fail(g(n))     =>     def f(n') as ..: fail(g'(n'))
//! ```

use garter_ir::surface::{Binder, Case, Expr, Form, Kind, Pattern};
use garter_ir::{Datum, Intrinsic, Name, Place, Prim};

use super::copy::{Library, Site, operator};
use super::primed;
use super::renamer::{Context, Renamer, Role, Within};

pub struct Copier<'a, 's, 'l> {
    context: Context<'a>,
    library: &'l mut Library<'a, 's>,
    site: Site,
}

impl<'a> Renamer<'a> for Copier<'a, '_, '_> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    fn binder(&mut self, binder: Binder<'a>, _: Role) -> Binder<'a> {
        let name = if binder.name == Name::new("_") { binder.name } else { primed(binder.name) };
        Binder::generated(self.site.place, name)
    }

    fn free(&mut self, name: Name, _: Place, _: Option<Place>) -> Kind<'a> {
        let text = name.to_string();
        match Intrinsic::ALL.iter().find(|it| text.strip_prefix('_') == Some(it.name())) {
            Some(intrinsic) => Kind::Datum(intrinsic.symbol()),
            // A primitive, which `finish` puts in once it has the operands.
            None if text.starts_with('_') => Kind::Var(name),
            None => Kind::Var(self.library.function(operator(name), self.site)),
        }
    }

    fn constructor(&mut self, name: Name, _: Place, _: Option<usize>) -> Name {
        self.library.constructor(name)
    }

    fn type_name(&mut self, name: Name, _: usize, _: Place, _: Within) -> Name {
        self.library.type_(name)
    }

    fn place(&mut self, _: Place) -> Place {
        self.site.place
    }

    fn finish(&mut self, expr: Expr<'a>) -> Expr<'a> {
        self.library.take_types_of_literals(&expr);
        let kind = match expr.kind {
            Kind::Call(&Expr { kind: Kind::Var(name), .. }, operands) => {
                let is_named = |prim: &Prim| name == Name::new(&format!("_{}", prim.symbol()));
                let prim = [Prim::Fail, Prim::IsPair, Prim::IsFunction].into_iter().find(is_named);
                prim.map_or(expr.kind, |prim| Kind::Prim(prim, operands))
            }
            Kind::Match(value, cases) if self.context.trusted => {
                let cases = cases.iter().copied().chain([self.wrong_type(&cases[0].pattern)]);
                Kind::Match(value, self.context.arena.list(cases))
            }
            other => other,
        };
        Expr::new(expr.place, kind)
    }
}

impl<'a, 's, 'l> Copier<'a, 's, 'l> {
    pub fn new(library: &'l mut Library<'a, 's>, site: Site) -> Self {
        Copier { context: Context::new(library.arena, false), library, site }
    }

    /// The last case of a match on a string or a list, for a value that is none.
    fn wrong_type(&self, first: &Pattern) -> Case<'a> {
        let wanted = if let Form::Constructor(..) = first.form { "string" } else { "list" };
        let words = Datum::Symbol(Name::new(&format!("expected a {wanted} but got ")));
        let other = Binder::generated(self.site.place, primed(Name::new("other")));
        let [fail, words, value] =
            [Kind::Datum(Intrinsic::FailWith.symbol()), Kind::Datum(words), Kind::Var(other.name)]
                .map(|kind| Expr::new(self.site.place, kind));
        let pattern = Pattern::new(other.place, Form::Name(other.name));
        Case::new(pattern, None, fail.call(self.context.arena, [words, value]))
    }
}
