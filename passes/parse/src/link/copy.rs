//! Copies definitions out of `library.gtr`, with all that they need.
//!
//! A copy has the place where the user mentions it, so the library's text is in no dump, and an
//! error inside it is reported in the user's program. Places are fixed when a program is compiled,
//! so a function that can fail is copied again for each call. The mentions that are no calls share
//! one copy, since a function equals itself.

use garter_ir::surface::{self, Binder, Binding, Declaration, Expr, Form, Function, Kind};
use garter_ir::surface::{Signature, Variant};
use garter_ir::{Arenas, Intrinsic, Map, Name, NameSupply, Place};

use super::copier::Copier;
use super::library::is_public;
use super::renamer::Renamer;
use super::survey::Survey;
use super::{numbered, primed};

const LIBRARY: &str = include_str!("library.gtr");
/// The functions that can fail even in a well-typed program.
const CAN_FAIL: [&str; 7] = ["error", "abs", "sum", "compare", "sort", "contains", "lookup"];
/// What the library's text calls the operators.
const OPERATORS: [(&str, &str); 3] = [
    ("concatenate", surface::CONCATENATE),
    ("equal", surface::EQUAL),
    ("unequal", surface::UNEQUAL),
];

/// A mention of one of the library's functions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site {
    pub place: Place,
    pub is_call: bool,
    /// Whether its arguments may have the wrong types. Then any function can fail.
    pub keeps_checks: bool,
}

/// The library's definitions, and the copies that one program has of them.
pub struct Library<'a, 's> {
    pub arena: &'a Arenas<'a>,
    /// The user's program.
    pub survey: &'s Survey<'a>,
    declarations: Vec<&'a Declaration<'a>>,
    functions: Map<Name, &'a Function<'a>>,
    names: NameSupply,
    /// The names of the copies so far.
    copied_types: Map<Name, Name>,
    copied_functions: Map<(Name, Site), Name>,
    /// The copies, each after those that it needs.
    copies: Vec<Binding<'a>>,
}

impl<'a, 's> Library<'a, 's> {
    pub fn new(arena: &'a Arenas<'a>, survey: &'s Survey<'a>, assumed: &[Name]) -> Self {
        let (text, _) = crate::garter::surface(arena, LIBRARY, 0).expect("the library parses");
        let (mut declarations, mut functions) = (vec![], Map::default());
        for binding in text.outermost().0 {
            match *binding {
                Binding::Types(group) => declarations.extend(group),
                Binding::Group([function]) => {
                    functions.insert(operator(function.name.name), function);
                }
                _ => unreachable!("the library has only types and single functions"),
            }
        }
        let mut names = NameSupply::default();
        let bound = survey.bound.iter().map(|(name, _)| name);
        bound.chain(assumed).for_each(|&name| names.avoid(name));
        let (copied_types, copied_functions, copies) = Default::default();
        Library {
            arena,
            survey,
            declarations,
            functions,
            names,
            copied_types,
            copied_functions,
            copies,
        }
    }

    /// The name of the copy of a function that serves `site`.
    pub fn function(&mut self, name: Name, mut site: Site) -> Name {
        let original = self.functions[&name];
        // Sites share a copy unless they differ in what matters. A trusted body has its checks anyway.
        site.keeps_checks &= !original.is_trusted();
        site.is_call &= site.keeps_checks || CAN_FAIL.map(Name::new).contains(&name);
        let key = (name, if site.is_call { site } else { Site { place: Place::START, ..site } });
        if let Some(&copy) = self.copied_functions.get(&key) {
            return copy;
        }
        let copy = self.names.fresh(if is_public(name) { name } else { primed(name) });
        self.copied_functions.insert(key, copy);

        // A copy that may be given wrong types is trusted, since such a body keeps its checks.
        let mut original = *original;
        if let (true, Signature::Checked(place, type_)) = (site.keeps_checks, original.signature) {
            original.signature = Signature::Trusted(place, type_);
        }
        let function = Copier::new(self, site).function(&original, Binder::new(Place::START, copy));
        self.copies.push(Binding::Group(self.arena.list([function])));
        copy
    }

    /// The name of the copy of a type.
    pub fn type_(&mut self, name: Name) -> Name {
        if let Some(&copy) = self.copied_types.get(&name) {
            return copy;
        }
        let is_own =
            self.survey.declared_types.contains(&name) || self.survey.is_made_by_trust(name);
        let copy = numbered(name, is_own);
        self.copied_types.insert(name, copy);

        let original = self.declarations.iter().find(|it| it.name.name == name);
        let original = *original.expect("the library has this type");
        let site = Site { place: Place::START, is_call: false, keeps_checks: false };
        let (arena, declaration) = (self.arena, Copier::new(self, site).declaration(original));
        let at_start = |name| Binder::new(Place::START, name);
        let parameters = arena.list(declaration.parameters.iter().map(|it| at_start(it.name)));
        let variant =
            |it: &Variant<'a>| Variant::new(at_start(self.constructor(it.name.name)), it.fields);
        let variants = arena.list(declaration.variants.iter().map(variant));
        let declaration = Declaration::new(at_start(copy), parameters, variants);
        self.copies.push(Binding::Types(arena.list([declaration])));
        copy
    }

    /// The name of a constructor in the copy of its type.
    pub fn constructor(&mut self, name: Name) -> Name {
        let (type_, copy) = match &*name.to_string() {
            "Nil" => ("List", surface::nil()),
            "Cons" => ("List", surface::cons()),
            "String" => ("String", Intrinsic::string()),
            _ => ("Option", numbered(name, self.survey.constructors.contains(&name))),
        };
        self.type_(Name::new(type_));
        copy
    }

    /// All the copies, with the types that the literals in `own` need.
    pub fn into_copies(mut self, own: &Expr<'a>) -> Vec<Binding<'a>> {
        own.walk(|expr| self.take_types_of_literals(expr));
        self.copies
    }

    pub fn take_types_of_literals(&mut self, expr: &Expr<'a>) {
        match expr.kind {
            Kind::List(..) => _ = self.type_(Name::new("List")),
            Kind::String(_) => _ = self.type_(Name::new("String")),
            _ => {}
        }
        for pattern in expr.patterns() {
            pattern.walk(|part| match part.form {
                Form::List(..) => _ = self.type_(Name::new("List")),
                Form::String(_) => _ = self.type_(Name::new("String")),
                _ => {}
            });
        }
    }
}

/// The name by which programs know a function of the library's text.
pub fn operator(name: Name) -> Name {
    OPERATORS.iter().find(|it| Name::new(it.0) == name).map_or(name, |it| Name::new(it.1))
}
