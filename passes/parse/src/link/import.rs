//! Puts the outermost definitions of each imported file in the place of its first `import`.
//!
//! ```text
//! def abs(x): x in               def abs(x): x in
//! import "far.gtr" in     =>     def far(a, b): abs#2(a - b) > 9 in
//! far(1, 2)                      far(1, 2)
//! ```
//!
//! A file sees only its own imports, so the `abs` in `far.gtr` is the library's. Where another file
//! has put a name in front of it, its own use of that name gets a number, and so is not captured.

use garter_ir::surface::{Binder, Binding, Declaration, Expr, Kind, Program};
use garter_ir::{Arenas, Diagnostic, Header, Map, Name, NameSupply, Place, Set};

use super::files::Files;
use super::renamer::{Context, Renamer, Role, Within};
use super::survey::Survey;
use super::{library, numbered, primed};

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
    let mut whole = Whole::default();
    for (file, program) in files.programs() {
        whole.note_names(file, &Survey::of(arena, program));
    }
    let mut main = splice(arena, &files, &mut whole, 0).under(arena, whole.bindings);
    main.place = program.main.place;
    Ok(Program::new(main))
}

/// The one program that the files become.
#[derive(Default)]
struct Whole<'a> {
    /// Its outermost bindings so far, and the variables that they bind.
    bindings: Vec<Binding<'a>>,
    variables: Set<Name>,
    /// The file that each of their types comes from, and each of their constructors.
    types: Map<Name, usize>,
    constructors: Map<Name, usize>,
    /// For each file that is done, the old and the new name of each of its outermost variables.
    exports: Map<usize, Vec<(Name, Name)>>,
    /// For each type, all the files that declare it, and all whose `as` signatures name it.
    declaring: Map<Name, Vec<usize>>,
    trusting: Map<Name, Vec<usize>>,
    /// For each constructor, all the files that declare it.
    constructing: Map<Name, Vec<usize>>,
    /// What an outermost `input` of the user's is called.
    own_input: Option<Name>,
    names: NameSupply,
}

impl Whole<'_> {
    fn note_names(&mut self, file: usize, survey: &Survey) {
        let bound = survey.bound.iter().map(|(name, _)| name);
        bound.chain(&survey.free).for_each(|&name| self.names.avoid(name));
        let Survey { declared_types, trusted_types, constructors, .. } = survey;
        constructors.iter().for_each(|&it| self.constructing.entry(it).or_default().push(file));
        declared_types.iter().for_each(|&it| self.declaring.entry(it).or_default().push(file));
        trusted_types.iter().for_each(|&it| self.trusting.entry(it).or_default().push(file));
    }
}

/// Adds a file's bindings to the `whole`, and gives its last expression.
fn splice<'a>(
    arena: &'a Arenas<'a>,
    files: &Files<'a>,
    whole: &mut Whole<'a>,
    file: usize,
) -> Expr<'a> {
    let (bindings, body) = files.program(file).outermost();
    let (context, visible) = (Context::new(arena, false), Set::from_iter([file]));
    let mut walk = InFile { files, whole, context, file, visible, outermost: vec![] };
    let mut exports = vec![];
    for binding in bindings {
        match *binding {
            Binding::Import(place, _) => walk.take_in(files.imported_at(place), place),
            _ => exports.extend(walk.add(binding)),
        }
    }
    walk.whole.exports.insert(file, exports);
    walk.expr(&body)
}

/// Who has a type or a constructor of some name: a file that this one reaches, only other files, or none.
enum Whose {
    Ours,
    Others,
    Nobodys,
}

/// The walk over one file.
struct InFile<'a, 'w> {
    files: &'w Files<'a>,
    whole: &'w mut Whole<'a>,
    context: Context<'a>,
    file: usize,
    /// This file, and those that it has imported so far, directly or not.
    visible: Set<usize>,
    /// The binders of the outermost binding that is being walked.
    outermost: Vec<Binder<'a>>,
}

impl<'a> InFile<'a, '_> {
    /// Splices a file, unless that is done, and brings its names and its imports' into scope.
    fn take_in(&mut self, imported: usize, place: Place) {
        if !self.whole.exports.contains_key(&imported) {
            splice(self.context.arena, self.files, self.whole, imported);
        }
        for file in self.files.reached_from(imported) {
            if self.visible.insert(*file) {
                let exports = &self.whole.exports[file];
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
        self.whole.bindings.push(renamed);
        let new_name = |it: &Binder| Some((it.name, self.context.scope.resolve(it.name)?));
        let names = Vec::from_iter(self.outermost.iter().filter_map(new_name));
        self.whole.variables.extend(names.iter().map(|&(_, new)| new));
        names
    }

    fn whose(&self, owners: &Map<Name, Vec<usize>>, name: Name) -> Whose {
        let reached = self.files.reached_from(self.file);
        match owners.get(&name) {
            Some(files) if files.iter().any(|file| reached.contains(file)) => Whose::Ours,
            Some(_) => Whose::Others,
            None => Whose::Nobodys,
        }
    }

    /// Whether a file that this one does not see has put this name among the `owners`.
    fn is_foreign(&self, owners: &Map<Name, usize>, name: Name) -> bool {
        owners.get(&name).is_some_and(|file| !self.visible.contains(file))
    }
}

impl<'a> Renamer<'a> for InFile<'a, '_> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    fn binder(&mut self, binder: Binder<'a>, role: Role) -> Binder<'a> {
        let Whole { variables, own_input, names, .. } = self.whole;
        let (mut name, is_outermost) = (binder.name, || self.outermost.contains(&binder));
        // The predefined `input` cannot take a number, as the library's names do. So the user's does.
        if name == Name::new("input") && is_outermost() {
            name = *own_input.get_or_insert_with(|| names.fresh(name));
        }
        let stays = match role {
            _ if !variables.contains(&name) => true,
            // Two outermost definitions clash, as they would in one file.
            Role::Definition => is_outermost(),
            Role::Parameter => true,
            Role::Pattern => false,
        };
        Binder { name: if stays { name } else { names.fresh(name) }, ..binder }
    }

    fn free(&mut self, name: Name, _: Place, _: Option<Place>) -> Kind<'a> {
        let is_taken = self.whole.variables.contains(&name);
        Kind::Var(if is_taken { self.whole.names.fresh(name) } else { name })
    }

    fn constructor(&mut self, name: Name, _: Place, _: Option<usize>) -> Name {
        let is_others = matches!(self.whose(&self.whole.constructing, name), Whose::Others);
        numbered(name, is_others || self.is_foreign(&self.whole.constructors, name))
    }

    fn type_name(&mut self, name: Name, _: usize, _: Place, within: Within) -> Name {
        // A type that trust makes is in scope in the whole of its file, and of its importers.
        match (self.whose(&self.whole.declaring, name), self.whose(&self.whole.trusting, name)) {
            (Whose::Ours, _) => numbered(name, self.is_foreign(&self.whole.types, name)),
            // Ours is made by trust, so it is neither the other file's nor the predefined one.
            (Whose::Others, Whose::Ours) => primed(name),
            // A signature may name a type that is declared nowhere.
            (Whose::Others, _) if within != Within::Declaration && !library::has_type(name) => {
                primed(name)
            }
            // Here the name can only mean a predefined type, which must not be captured.
            (Whose::Others, _) => numbered(name, true),
            (Whose::Nobodys, Whose::Others) => numbered(name, library::has_type(name)),
            (Whose::Nobodys, _) => name,
        }
    }

    fn declare(&mut self, group: &'a [Declaration<'a>]) {
        self.whole.types.extend(group.iter().map(|it| (it.name.name, self.file)));
        let variants = group.iter().flat_map(|it| it.variants);
        self.whole.constructors.extend(variants.map(|it| (it.name.name, self.file)));
    }
}
