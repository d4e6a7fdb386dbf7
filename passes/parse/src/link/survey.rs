//! What names a program has, before any is changed. It is a [`Renamer`] for the sake of the scopes,
//! and renames nothing.

use garter_ir::surface::{Binder, Declaration, Kind, Program};
use garter_ir::{Arenas, Name, OrderedSet, Place, Set};

use super::renamer::{Context, Renamer, Role, Within};

pub struct Survey<'a> {
    context: Context<'a>,
    /// The variables that are mentioned where they are not in scope.
    pub free: OrderedSet<Name>,
    /// The stems of those that a trusted body mentions, other than to call them.
    pub values_in_trust: Set<Name>,
    /// Every variable that is bound, and by what.
    pub bound: Vec<(Name, Role)>,
    pub declared_types: Set<Name>,
    pub constructors: Set<Name>,
    /// The types that `as` signatures name.
    pub trusted_types: OrderedSet<Name>,
}

impl<'a> Survey<'a> {
    pub fn of(arena: &'a Arenas<'a>, program: &Program<'a>) -> Self {
        let mut survey = Survey {
            context: Context::new(arena, false),
            free: OrderedSet::default(),
            values_in_trust: Set::default(),
            bound: vec![],
            declared_types: Set::default(),
            constructors: Set::default(),
            trusted_types: OrderedSet::default(),
        };
        survey.expr(&program.main);
        survey
    }

    /// Whether this is a type that the program makes by trust alone, as the lecture's `List` is.
    pub fn is_made_by_trust(&self, type_: Name) -> bool {
        self.trusted_types.contains(&type_) && !self.declared_types.contains(&type_)
    }
}

impl<'a> Renamer<'a> for Survey<'a> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    fn binder(&mut self, binder: Binder<'a>, role: Role) -> Binder<'a> {
        self.bound.push((binder.name, role));
        binder
    }

    fn free(&mut self, name: Name, _: Place, call: Option<Place>) -> Kind<'a> {
        self.free.insert(name);
        self.values_in_trust.extend((self.context.trusted && call.is_none()).then(|| name.stem()));
        Kind::Var(name)
    }

    fn type_name(&mut self, name: Name, _: usize, _: Place, within: Within) -> Name {
        self.trusted_types.extend((within == Within::TrustedSignature).then_some(name));
        name
    }

    fn declare(&mut self, group: &'a [Declaration<'a>]) {
        self.declared_types.extend(group.iter().map(|it| it.name.name));
        self.constructors.extend(group.iter().flat_map(|it| it.variants).map(|it| it.name.name));
    }
}
