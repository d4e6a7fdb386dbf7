//! What is kept of the entries that went well, and how a new one is put in their scope.

use std::collections::BTreeSet;
use std::path::PathBuf;

use garter_infer::Settings;
use garter_ir::surface::{Binder, Binding, Declaration, Expr, Function, Kind, Program, Signature};
use garter_ir::types::{Memo, Type};
use garter_ir::{AnyProgram, Arenas, Header, Map, Name, OrderedMap, Place, Source, syntax, typed};

use super::link::{Key, Supply, is_alias};
use super::tree::{outermost, surface_binders, under};
use super::{entry::Entry, moved};

#[derive(Default)]
pub(super) struct Earlier<'a> {
    /// The scheme of each value in scope, and the entry that defined it.
    values: OrderedMap<Name, (Type<'a>, usize)>,
    entries: Vec<Kept<'a>>,
    /// What each name of a type or a constructor means now, and what it means in each file.
    meanings: OrderedMap<Key, Key>,
    in_files: Map<(usize, Key), Key>,
    /// The declaration that has each of those.
    homes: Map<Key, usize>,
    declarations: Vec<Declared<'a>>,
    /// The number and the text of each file that has been taken in.
    pub files: Map<PathBuf, (usize, String)>,
    pub supply: Supply,
}

/// An entry's definitions, which only `:after` looks at again.
struct Kept<'a> {
    tree: AnyProgram<'a>,
    /// The names of its sources.
    sources: Vec<String>,
    /// The entries and the declarations that it needs.
    uses: Vec<usize>,
    needs: Vec<usize>,
}

enum Declared<'a> {
    /// A group of types, its text, and the declarations that its fields need.
    Types(&'a [Declaration<'a>], Source, Vec<usize>),
    /// A type that an `as` signature made.
    Trusted(Name),
}

impl<'a> Earlier<'a> {
    pub fn has_value(&self, name: Name) -> bool {
        self.values.contains_key(&name)
    }

    /// The values that an entry can name.
    pub fn values(&self) -> impl Iterator<Item = Name> {
        self.values.keys().copied().filter(|&name| !is_alias(name))
    }

    /// All the names in scope.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.values().chain(self.meanings.keys().map(|key| key.name()))
    }

    pub fn meaning(&self, key: Key) -> Option<Key> {
        self.meanings.get(&key).copied()
    }

    pub fn in_file(&self, file: usize, key: Key) -> Option<Key> {
        self.in_files.get(&(file, key)).copied()
    }

    pub fn home(&self, unique: Key) -> Option<usize> {
        self.homes.get(&unique).copied()
    }

    /// The declarations of all the types and constructors in scope.
    pub fn all_types(&self) -> Vec<usize> {
        self.meanings.values().filter_map(|&unique| self.home(unique)).collect()
    }

    /// Inference with these values assumed.
    pub fn settings(&self, uses: impl IntoIterator<Item = Name>) -> Settings<'a> {
        let assumptions = uses.into_iter().map(|name| (name, self.values[&name].0)).collect();
        Settings { assumptions, ..Settings::default() }
    }

    pub fn keep(&mut self, arena: &'a Arenas<'a>, entry: Entry<'a>, defined: &[typed::Binder]) {
        let uses = self.definers(&entry);
        for binder in defined {
            let kept = (copy(arena, binder.type_, &Memo::default()), self.entries.len());
            self.values.extend(entry.names_for(binder).map(|name| (name, kept)));
        }
        let first_new = self.declarations.len();
        self.keep_types(&entry);
        let Entry { header, tree, mut links, .. } = entry;
        let sources = header.sources.iter().map(|it| it.name.clone()).collect();
        for (file, source) in links.files.into_iter().zip(header.sources) {
            self.files.extend(file.map(|file| (file.path, (file.number, source.text))));
        }
        links.needs.extend(first_new..self.declarations.len());
        self.entries.push(Kept { tree, sources, uses, needs: links.needs });
    }

    /// Adds the declarations that an entry makes: first its groups of types, then those of trust.
    fn keep_types(&mut self, entry: &Entry<'a>) {
        let AnyProgram::Surface(program) = entry.tree else { return };
        let groups =
            Vec::from_iter(program.outermost().0.iter().filter_map(|binding| match *binding {
                Binding::Types(group) if !self.is_declared(group) => Some(group),
                _ => None,
            }));
        let first = self.declarations.len();
        for (group, home) in groups.iter().zip(first..) {
            let variants = group.iter().flat_map(|it| it.variants);
            self.homes.extend(variants.map(|it| (Key::Constructor(it.name.name), home)));
            self.homes.extend(group.iter().map(|it| (Key::Type(it.name.name), home)));
        }
        let mut trusted = vec![];
        for (&written, &(unique, source)) in &entry.links.declared {
            let plain = written.plain();
            self.meanings.extend((written == plain).then_some((written, unique)));
            self.in_files.extend(entry.links.file(source).map(|it| ((it.number, plain), unique)));
            self.homes.entry(unique).or_insert_with(|| {
                trusted.push(Declared::Trusted(unique.name()));
                first + groups.len() + trusted.len() - 1
            });
        }
        for group in groups {
            let fields = group.iter().flat_map(|it| it.variants).flat_map(|it| it.fields);
            let (mut pending, mut needs) = (Vec::from_iter(fields.map(|field| field.1)), vec![]);
            while let Some(type_) = pending.pop() {
                if let Type::Ctor(name, _) = type_ {
                    needs.extend(self.home(Key::Type(name)));
                }
                pending.extend(type_.parts());
            }
            let source = entry.header.sources[group[0].name.place.source as usize].clone();
            self.declarations.push(Declared::Types(group, source, needs));
        }
        self.declarations.extend(trusted);
    }

    fn is_declared(&self, group: &[Declaration]) -> bool {
        self.homes.contains_key(&Key::Type(group[0].name.name))
    }

    /// The entries whose values this one mentions.
    fn definers(&self, entry: &Entry) -> Vec<usize> {
        let uses = entry.uses.iter().filter(|&&name| !is_alias(name));
        uses.map(|name| self.values[name].1).collect()
    }

    /// An entry after the declarations that it `needs`, whose texts are added to the header. What
    /// it has of a file that was taken before is not done again.
    pub fn program<'t>(
        &self,
        arena: &'t Arenas<'t>,
        entry: &Entry<'t>,
        needs: &[usize],
        header: &mut Header,
    ) -> AnyProgram<'t>
    where
        'a: 't,
    {
        let AnyProgram::Surface(program) = entry.tree else { return entry.tree.clone() };
        let ((own, body), links) = (program.outermost(), &entry.links);
        let mut bindings = self.declarations(arena, [needs, &links.needs].concat(), header);
        for binding in own {
            let is_taken = |place: Place| links.file(place.source).is_some_and(|it| it.is_taken);
            let again = |binder: Binder<'t>| {
                let alias = links.alias(binder.name, binder.place)?;
                Some(Binding::Value(binder, Expr::new(binder.place, Kind::Var(alias))))
            };
            match *binding {
                Binding::Types(group) if self.is_declared(group) => {}
                _ if is_taken(place_of(binding)) => {
                    let binders = surface_binders(binding).into_iter().map(|it| (it.name, it));
                    bindings.extend(OrderedMap::from_iter(binders).into_values().filter_map(again));
                }
                _ => bindings.push(*binding),
            }
        }
        Program::new(Expr::new(program.main.place, body.under(arena, bindings).kind)).into()
    }

    /// An entry after all the definitions that it needs, which makes a program that stands alone.
    pub fn closed<'t>(
        &self,
        arena: &'t Arenas<'t>,
        entry: &Entry<'t>,
        header: &mut Header,
    ) -> AnyProgram<'t>
    where
        'a: 't,
    {
        let needed = reached(self.definers(entry), |index| &self.entries[index].uses);
        let needed = Vec::from_iter(needed.into_iter().map(|index| &self.entries[index]));
        let mut trees = vec![];
        for Kept { tree, sources, .. } in &needed {
            trees.push(moved::program(arena, tree, header.sources.len() as u32));
            header
                .sources
                .extend(sources.iter().map(|it| Source { name: it.clone(), text: String::new() }));
        }
        trees.push(entry.tree.clone());
        let AnyProgram::Surface(program) = entry.tree else {
            // A script's definitions are each followed by what prints them.
            let is_printing = |binding: &syntax::Binding| matches!(binding, syntax::Binding::Value(it, _) if it.place == Place::START);
            let bindings = trees.iter().flat_map(|tree| outermost(tree).0);
            let bindings = bindings.filter(|it| !is_printing(it)).collect();
            return under(arena, bindings, outermost(&entry.tree).1);
        };
        let needs = needed.iter().flat_map(|kept| &kept.needs).chain(&entry.links.needs);
        let mut bindings = self.declarations(arena, needs.copied().collect(), header);
        for tree in trees {
            let AnyProgram::Surface(tree) = tree else { continue };
            let is_new = |it: &&Binding| !matches!(it, Binding::Types(it) if self.is_declared(it));
            bindings.extend(tree.outermost().0.iter().filter(is_new));
        }
        Program::new(program.outermost().1.under(arena, bindings)).into()
    }

    /// These declarations and all that they need, in their order.
    fn declarations<'t>(
        &self,
        arena: &'t Arenas<'t>,
        needs: Vec<usize>,
        header: &mut Header,
    ) -> Vec<Binding<'t>>
    where
        'a: 't,
    {
        let needed = reached(needs, |index| match &self.declarations[index] {
            Declared::Types(.., needs) => needs,
            Declared::Trusted(_) => &[],
        });
        let binding = |index| match self.declarations[index] {
            Declared::Types(group, ref source, _) => {
                let known = header.sources.iter().position(|it| it == source);
                let number = known.unwrap_or(header.sources.len());
                header.sources.extend(known.is_none().then(|| source.clone()));
                Binding::Types(
                    arena.list(group.iter().map(|it| moved::declaration(arena, it, number as u32))),
                )
            }
            // `def _() as () => T: 0`, which makes the type in this program too.
            Declared::Trusted(name) => {
                let type_ = arena.node(Type::function(arena, &[], Type::Ctor(name, &[])));
                let (name, body) = (
                    Binder::new(Place::START, Name::new("_")),
                    Expr::new(Place::START, Kind::Int(0)),
                );
                let function =
                    Function::new(name, &[], Signature::Trusted(Place::START, type_), body);
                Binding::Group(arena.list([function]))
            }
        };
        needed.into_iter().map(binding).collect()
    }
}

/// The numbers that are `pending`, and all that they lead to.
fn reached<'n>(mut pending: Vec<usize>, next: impl Fn(usize) -> &'n [usize]) -> BTreeSet<usize> {
    let mut all = BTreeSet::new();
    while let Some(index) = pending.pop() {
        if all.insert(index) {
            pending.extend(next(index));
        }
    }
    all
}

fn place_of(binding: &Binding) -> Place {
    match binding {
        Binding::Value(_, value) | Binding::Pattern(_, value) => value.place,
        Binding::Group(group) => group[0].name.place,
        _ => Place::START,
    }
}

/// A type in another arena. What was shared stays shared.
fn copy<'a, 't>(arena: &'a Arenas<'a>, type_: Type<'t>, memo: &Memo<'t, Type<'a>>) -> Type<'a> {
    let part = |part: &Type<'t>| copy(arena, *part, memo);
    memo.once(type_, || match type_ {
        Type::Int => Type::Int,
        Type::Bool => Type::Bool,
        Type::Var(name) => Type::Var(name),
        Type::Pair(first, second) => Type::pair(arena, part(first), part(second)),
        Type::Function(from, to) => {
            Type::Function(arena.list(from.iter().map(part)), arena.node(part(to)))
        }
        Type::Ctor(name, arguments) => Type::Ctor(name, arena.list(arguments.iter().map(part))),
        Type::Forall(variables, body) => Type::forall(arena, variables, part(body)),
    })
}
