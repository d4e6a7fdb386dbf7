//! Puts the outermost definitions of each imported file in the place of its first `import`.
//!
//! ```text
//! def abs(x): x in               def abs(x): x in
//! import "far.gtr" in     =>     def far(a, b): abs#2(a - b) > 9 in
//! far(1, 2)                      far(1, 2)
//! ```
//!
//! A file sees only its own imports. So where it has a name that some other file has put in front
//! of it, that name gets a number, and stays free or local.

use garter_ir::surface::{Binder, Binding, Declaration, Expr, Kind, Program};
use garter_ir::{Arenas, Diagnostic, Header, Map, Name, NameSupply, Place, Set};

use super::files::Files;
use super::renamer::{Context, Renamer, Role, Written};
use super::survey::Survey;

/// The `import` pass. The header has the files, by the names that [`crate::imported_files`] gives.
pub fn import<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    header: &Header,
) -> Result<Program<'a>, Vec<Diagnostic>> {
    if !program.outermost().0.iter().any(|binding| matches!(binding, Binding::Import(..))) {
        return Ok(*program);
    }
    let files = Files::read(arena, program, header).map_err(|fault| vec![*fault])?;
    let mut splicer = Splicer::new(arena, &files);
    let body = splicer.splice(0);
    let mut main = body.under(arena, splicer.spliced);
    main.place = program.main.place;
    Ok(Program::new(main))
}

struct Splicer<'a, 'f> {
    arena: &'a Arenas<'a>,
    files: &'f Files<'a>,
    spliced: Vec<Binding<'a>>,
    /// The variables that those bind.
    variables: Set<Name>,
    /// The file that declares each of their types, and each of their constructors.
    types: Map<Name, usize>,
    constructors: Map<Name, usize>,
    /// For each file that is done, the old and the new name of each of its outermost variables.
    exports: Map<usize, Vec<(Name, Name)>>,
    /// The files whose `as` signatures name each type.
    trusting: Map<Name, Vec<usize>>,
    names: NameSupply,
}

impl<'a, 'f> Splicer<'a, 'f> {
    fn new(arena: &'a Arenas<'a>, files: &'f Files<'a>) -> Self {
        let (mut names, mut trusting) = (NameSupply::default(), Map::<_, Vec<_>>::default());
        for (file, program) in files.programs() {
            let survey = Survey::of(arena, program);
            let bound = survey.bound.iter().map(|(name, _)| name);
            bound.chain(&survey.free).for_each(|&name| names.avoid(name));
            survey.trusted_types.iter().for_each(|&it| trusting.entry(it).or_default().push(file));
        }
        let (variables, types, constructors, exports) = Default::default();
        Splicer {
            arena,
            files,
            spliced: vec![],
            variables,
            types,
            constructors,
            exports,
            trusting,
            names,
        }
    }

    /// Adds a file's bindings, and gives its last expression.
    fn splice(&mut self, file: usize) -> Expr<'a> {
        let (files, context) = (self.files, Context::new(self.arena, false));
        let (bindings, body) = files.program(file).outermost();
        let visible = Set::from_iter([file]);
        let mut walk = InFile { all: self, context, file, visible, outermost: vec![] };
        let mut exports = vec![];
        for binding in bindings {
            match *binding {
                Binding::Import(place, _) => walk.take_in(files.imported_at(place), place),
                _ => exports.extend(walk.add(binding)),
            }
        }
        let body = walk.expr(&body);
        self.exports.insert(file, exports);
        body
    }
}

/// The walk over one file.
struct InFile<'a, 'f, 's> {
    all: &'s mut Splicer<'a, 'f>,
    context: Context<'a>,
    file: usize,
    /// This file, and those that it has imported so far, directly or not.
    visible: Set<usize>,
    /// The binders of the outermost binding that is being walked.
    outermost: Vec<Binder<'a>>,
}

impl<'a> InFile<'a, '_, '_> {
    fn take_in(&mut self, imported: usize, place: Place) {
        if !self.all.exports.contains_key(&imported) {
            self.all.splice(imported);
        }
        for file in self.all.files.reached_from(imported) {
            if self.visible.insert(*file) {
                let exports = &self.all.exports[file];
                exports.iter().for_each(|&(old, new)| self.context.scope.add(old, new, place));
            }
        }
    }

    /// Splices one of the outermost bindings, and gives the old and the new names that it binds.
    fn add(&mut self, binding: &Binding<'a>) -> Vec<(Name, Name)> {
        self.outermost = match binding {
            Binding::Value(binder, _) => vec![*binder],
            Binding::Group(group) => group.iter().map(|function| function.name).collect(),
            Binding::Pattern(pattern, _) => pattern.binders(),
            _ => vec![],
        };
        let renamed = self.binding(binding);
        self.all.spliced.push(renamed);
        let new_name = |it: &Binder| Some((it.name, self.context.scope.resolve(it.name)?));
        let names = Vec::from_iter(self.outermost.iter().filter_map(new_name));
        self.all.variables.extend(names.iter().map(|&(_, new)| new));
        names
    }

    /// `name`, or if `is_hidden`, a name for which only the library can have a meaning.
    fn unless(&self, is_hidden: bool, name: Name) -> Name {
        if is_hidden { Name::new(&format!("{name}#2")) } else { name }
    }
}

impl<'a> Renamer<'a> for InFile<'a, '_, '_> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    fn binder(&mut self, binder: Binder<'a>, role: Role) -> Binder<'a> {
        // Outermost definitions keep their names even so, and clash as they would in one file.
        let stays = match role {
            _ if !self.all.variables.contains(&binder.name) => true,
            Role::Definition => self.outermost.contains(&binder),
            Role::Parameter => true,
            Role::Pattern => false,
        };
        if stays { binder } else { Binder { name: self.all.names.fresh(binder.name), ..binder } }
    }

    fn free(&mut self, name: Name, _: Place, _: Option<Place>) -> Kind<'a> {
        Kind::Var(if self.all.variables.contains(&name) {
            self.all.names.fresh(name)
        } else {
            name
        })
    }

    fn constructor(&mut self, name: Name, _: Place, _: Option<usize>) -> Name {
        let owner = self.all.constructors.get(&name);
        self.unless(owner.is_some_and(|file| !self.visible.contains(file)), name)
    }

    fn type_name(&mut self, name: Name, _: usize, _: Place, _: Written) -> Name {
        let is_hidden = match (self.all.types.get(&name), self.all.trusting.get(&name)) {
            (Some(owner), _) => !self.visible.contains(owner),
            // A type that trust makes is in scope in the whole of its file, and of its importers.
            (None, Some(owners)) => {
                let reached = self.all.files.reached_from(self.file);
                super::library::has_type(name) && !owners.iter().any(|it| reached.contains(it))
            }
            (None, None) => false,
        };
        self.unless(is_hidden, name)
    }

    fn declare(&mut self, group: &'a [Declaration<'a>]) {
        self.all.types.extend(group.iter().map(|it| (it.name.name, self.file)));
        let variants = group.iter().flat_map(|it| it.variants);
        self.all.constructors.extend(variants.map(|it| (it.name.name, self.file)));
    }
}
