//! Ties an entry in Garter to those before it.
//!
//! ```text
//! type T = A(Int)                type T = A(Int)
//! let old = A(1)         =>      let old = A(1)
//! type T = A | B                 type T#02 = A#02 | B
//! ```
//!
//! Each type and constructor gets a name that no other in the session has, and that the library has
//! not, so a value keeps its type whatever is declared later. A file is taken once, as in a program:
//! a second `import` of it brings back the same types and values.

use std::path::PathBuf;

use garter_ir::surface::Program;
use garter_ir::{AnyProgram, Map, Name, NameSupply, OrderedMap, OrderedSet, Place};
use garter_parse::{Mention, rename_open};

use super::entry::{Entry, Role};
use super::{Session, earlier::Earlier, tree::binders};
use crate::{Failure, Request};

/// The name of a type or of a constructor. They have a name space each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Type(Name),
    Constructor(Name),
}

impl Key {
    pub fn name(self) -> Name {
        let (Key::Type(name) | Key::Constructor(name)) = self;
        name
    }

    /// `T` for `T'`, which is what `import` calls a file's own `T` if its importer declares another.
    /// Here the numbers tell the two apart, and the file's is the same type in every entry.
    pub fn plain(self) -> Key {
        self.with(Name::new(self.name().to_string().trim_end_matches('\'')))
    }

    fn with(self, name: Name) -> Key {
        if let Key::Type(_) = self { Key::Type(name) } else { Key::Constructor(name) }
    }
}

/// How an entry stands to the earlier ones.
#[derive(Default)]
pub(super) struct Links {
    /// The earlier declarations that it mentions.
    pub needs: Vec<usize>,
    /// For each name that it declares, or makes by trust: the new name, and the source that has it.
    pub declared: OrderedMap<Key, (Key, u32)>,
    /// For each source that is a file: which, and whether it has been taken before.
    pub files: Vec<Option<File>>,
}

pub(super) struct File {
    pub path: PathBuf,
    pub number: usize,
    pub is_taken: bool,
}

impl Links {
    pub fn file(&self, source: u32) -> Option<&File> {
        self.files.get(source as usize)?.as_ref()
    }

    /// The name that no source can spell, under which a file's value is kept too.
    pub fn alias(&self, name: Name, binder: Place) -> Option<Name> {
        self.file(binder.source).map(|file| Name::new(&format!("{name} of file {}", file.number)))
    }
}

pub(super) fn is_alias(name: Name) -> bool {
    name.to_string().contains(' ')
}

/// The names that have been given out, even to entries that failed: the machine may know them.
#[derive(Default)]
pub(super) struct Supply {
    counts: Map<Key, usize>,
    files: usize,
}

impl Supply {
    /// A `Name` takes a number that starts with 0 for part of its stem, so no pass strips it.
    fn fresh(&mut self, key: Key) -> Key {
        let is_predefined =
            garter_parse::predefined(Default::default()).contains(&&*key.name().to_string());
        let count = self.counts.entry(key).or_insert(is_predefined.into());
        *count += 1;
        if *count == 1 { key } else { key.with(Name::new(&format!("{}#0{count}", key.name()))) }
    }
}

impl<'a> Session<'a> {
    /// The entry with its imports spliced in, and its names tied to what they mean.
    pub(super) fn link(
        &mut self,
        request: &Request,
        role: Role,
        entry: Entry<'a>,
    ) -> Result<Entry<'a>, Failure> {
        let (arena, header) = (self.arena, entry.header);
        // Even `a == b` needs the library, since an earlier value may be a list.
        let program = match (&entry.tree, entry.tree.closed()) {
            (_, Some(garter_ir::Program::Syntax(it))) => Program::from_syntax(arena, it).ok(),
            (AnyProgram::Surface(program), _) => Some(*program),
            _ => None,
        };
        let program = garter_parse::import(arena, &program.expect("this is Garter"), &header);
        let program = program.map_err(|faults| Failure::refused(&header, faults))?;

        let paths = header.sources.iter().enumerate().map(|(index, source)| {
            let is_file = (index > 0 || role == Role::File)
                && !source.text.starts_with(&garter_parse::alias(""));
            let path = self.host.find(&request.path_of(&source.name)).filter(|_| is_file)?;
            Some((path, &*source.text))
        });
        let links = Links { files: self.files(paths.collect()), ..Links::default() };
        let (uses, spare) = (OrderedSet::default(), program.name_supply());
        let mut linker = Linker { earlier: &mut self.earlier, role, links, uses, spare };
        // A type that trust makes is in scope in the whole of its program.
        rename_open(arena, &program, &mut |mention, name, place| match mention {
            Mention::TrustedType => linker.rename(mention, name, place),
            _ => name,
        });
        let tree =
            rename_open(arena, &program, &mut |it, name, place| linker.rename(it, name, place))
                .into();
        let Linker { links, mut uses, .. } = linker;
        let is_taken = |place: Place| links.file(place.source).is_some_and(|file| file.is_taken);
        let taken = binders(&tree).into_iter().filter(|it| is_taken(it.place));
        uses.extend(taken.filter_map(|binder| links.alias(binder.name, binder.place)));
        Ok(Entry { header, tree, defines: entry.defines, uses, links })
    }

    /// Numbers the files of an entry. One that is loaded again, or has changed, may spoil the others.
    fn files(&mut self, sources: Vec<Option<(PathBuf, &str)>>) -> Vec<Option<File>> {
        let taken = &mut self.earlier.files;
        let is_stale = |(index, source): (usize, &Option<(PathBuf, &str)>)| {
            source.as_ref().is_some_and(|(path, text)| {
                taken.get(path).is_some_and(|it| index == 0 || it.1 != *text)
            })
        };
        if sources.iter().enumerate().any(is_stale) {
            taken.clear();
        }
        let supply = &mut self.earlier.supply;
        let mut file = |(path, _)| {
            let before = taken.get(&path).map(|it| it.0);
            supply.files += 1;
            File { path, number: before.unwrap_or(supply.files), is_taken: before.is_some() }
        };
        sources.into_iter().map(|source| source.map(&mut file)).collect()
    }
}

/// Says what each open name of one entry means.
struct Linker<'l, 'a> {
    earlier: &'l mut Earlier<'a>,
    role: Role,
    links: Links,
    /// The earlier values that it mentions.
    uses: OrderedSet<Name>,
    /// For a file's free name that the prompt has defined, and must not capture.
    spare: NameSupply,
}

impl Linker<'_, '_> {
    fn rename(&mut self, mention: Mention, name: Name, place: Place) -> Name {
        let Linker { earlier, role, links, uses, spare } = self;
        // A file sees only its own imports.
        let sees_earlier = place.source == 0 && *role != Role::File;
        let key = match mention {
            Mention::Free if !earlier.has_value(name) => return name,
            Mention::Free if !sees_earlier => return spare.fresh(name),
            Mention::Free => {
                uses.insert(name);
                return name;
            }
            Mention::Constructor | Mention::NewConstructor => Key::Constructor(name),
            _ => Key::Type(name),
        };
        let is_new = matches!(mention, Mention::NewType | Mention::NewConstructor);
        let own = links.declared.get(&key).map(|it| it.0);
        let mut unique = own.or(earlier.meaning(key).filter(|_| sees_earlier && !is_new));
        if unique.is_none() && (is_new || mention == Mention::TrustedType) {
            let before =
                links.file(place.source).and_then(|it| earlier.in_file(it.number, key.plain()));
            let new = before.unwrap_or_else(|| earlier.supply.fresh(key.plain()));
            links.declared.insert(key, (new, place.source));
            unique = Some(new);
        }
        links.needs.extend(unique.and_then(|unique| earlier.home(unique)));
        unique.map_or(name, Key::name)
    }
}
