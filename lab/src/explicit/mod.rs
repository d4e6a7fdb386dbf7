//! Writes Typed as source with all its types stated: Typed uScheme for nano-ML, and System F for
//! the λ-calculi. `garterc check` accepts the result, at the type of the original.
//!
//! ```text
//! (val id (lambda (x) x))    =>    (val id (type-lambda ['a] (lambda ([x : 'a]) x)))
//! ```

mod system_f;
mod uscheme;

use garter_ir::typed::{self, Binder, Binding, Expr};
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Language, Map, Name, Notation};

/// A type with more parts than this is cut short.
const MAX_EXPLICIT_TYPE: usize = 10_000;

/// The program as explicitly typed source. Nano has no such dialect, so it is written as System F
/// with Nano's types, and Garter as its own text form of Typed.
pub fn explicit_source(program: &typed::Program, language: Language) -> String {
    explicit_source_keeping(program, language, &[])
}

/// The same, where the type variables `kept` are free, and so are not renamed.
pub(crate) fn explicit_source_keeping(
    program: &typed::Program,
    language: Language,
    kept: &[Name],
) -> String {
    let arena = &Arenas::default();
    let types = Types::new(arena, program, language.notation(), kept);
    match language {
        Language::Garter => program.listing().text,
        Language::NanoMl | Language::TypedUscheme => uscheme::write(types, &program.main),
        Language::Nano | Language::Lambda => system_f::write(types, &program.main),
    }
}

/// Writes types in full, with their variables named in order of first appearance.
struct Types<'a> {
    arena: &'a Arenas<'a>,
    notation: Notation,
    abbreviations: Map<Name, Type<'a>>,
    kept: Vec<Name>,
    namer: Namer<'a>,
}

impl<'a> Types<'a> {
    fn new(
        arena: &'a Arenas<'a>,
        program: &typed::Program<'a>,
        notation: Notation,
        kept: &[Name],
    ) -> Self {
        let (kept, namer) = (kept.to_vec(), Namer::new(arena, notation, kept));
        let mut types = Types { arena, notation, abbreviations: Map::default(), kept, namer };
        for abbreviation in program.abbreviations {
            types.abbreviations.insert(abbreviation.name, types.expand(abbreviation.type_));
        }
        types
    }

    /// Starts again from the first name, since no type variable is in scope.
    fn restart(&mut self) {
        self.namer = Namer::new(self.arena, self.notation, &self.kept);
    }

    fn show(&mut self, type_: Type<'a>) -> String {
        let type_ = self.expand(type_);
        if type_.written_size(MAX_EXPLICIT_TYPE) >= MAX_EXPLICIT_TYPE {
            return self.namer.show(type_);
        }
        self.notation.show(&self.namer.rename(type_)).to_string()
    }

    fn expand(&self, type_: Type<'a>) -> Type<'a> {
        match type_ {
            Type::Ctor(name, []) => self.abbreviations.get(&name).copied().unwrap_or(type_),
            _ => type_.map_parts(self.arena, |part| self.expand(part)),
        }
    }
}

/// What a binding defines, unless a reader added it: the basis is not written.
fn members<'b, 'a>(binding: &'b Binding<'a>) -> Vec<(&'b Binder<'a>, &'b Expr<'a>)> {
    let mut members = match binding {
        Binding::Value(binder, value) => vec![(binder, value)],
        Binding::Group(group) => group.iter().map(|(binder, value)| (binder, value)).collect(),
    };
    members.retain(|(binder, _)| !binder.place.is_empty());
    members
}
