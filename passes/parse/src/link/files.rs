//! Which of the header's sources each `import` means.
//!
//! A source is named by the path of its importer's folder, and then the path that is written. The
//! host has loaded them all, and has put an [`alias`] for each further name of one file.

use garter_ir::surface::{Binding, Program, Text};
use garter_ir::{Arenas, Diagnostic, Header, Map, OrderedMap, OrderedSet, Place, Source};

use crate::{Parsed, garter};

const ALIAS: &str = "// The same file as ";

/// The text of a source that is only another name for the source `name`.
pub fn alias(name: &str) -> String {
    format!("{ALIAS}{name}")
}

/// For each `import` in the header's source number `index`: its place, the path that is written,
/// and the name that the header must have for that file.
pub fn imported_files(source: &Source, index: u32) -> Vec<(Place, String, String)> {
    // Most files have none, which is quicker to see.
    if !source.text.contains("import") {
        return vec![];
    }
    let imports = garter::imports(&source.text, index).into_iter();
    imports.map(|(place, path)| (place, path.value(), name_of(source, path))).collect()
}

/// `lib/a.gtr` and `./b.gtr` give `lib/b.gtr`. A `..` stays, since only the host knows where it leads.
fn name_of(importer: &Source, path: Text) -> String {
    let path = path.value();
    let folder = importer.name.rfind(['/', '\\']).filter(|_| !path.starts_with('/'));
    let whole = format!("{}{path}", folder.map_or("", |end| &importer.name[..=end]));
    Vec::from_iter(whole.split('/').filter(|part| *part != ".")).join("/")
}

/// A program and all that it imports, each by its index among the sources.
pub struct Files<'a> {
    /// Each program, and the files that it reaches: an imported one first, and itself last.
    parsed: OrderedMap<usize, (Program<'a>, OrderedSet<usize>)>,
    /// The file that the `import` at each place means.
    imports: Map<Place, usize>,
}

impl<'a> Files<'a> {
    /// Parses each file once. It stops at the first fault, or cycle.
    pub fn read(arena: &'a Arenas<'a>, main: &Program<'a>, header: &Header) -> Parsed<Self> {
        let by_name = header.sources.iter().enumerate().rev().map(|(index, it)| (&*it.name, index));
        let files = Files { parsed: OrderedMap::default(), imports: Map::default() };
        let mut reader = Reader { arena, header, by_name: by_name.collect(), open: vec![], files };
        reader.read(0, *main)?;
        Ok(reader.files)
    }

    pub fn programs(&self) -> impl Iterator<Item = (usize, &Program<'a>)> {
        self.parsed.iter().map(|(&file, (program, _))| (file, program))
    }

    pub fn program(&self, file: usize) -> Program<'a> {
        self.parsed[&file].0
    }

    pub fn reached_from(&self, file: usize) -> &OrderedSet<usize> {
        &self.parsed[&file].1
    }

    pub fn imported_at(&self, place: Place) -> usize {
        self.imports[&place]
    }
}

struct Reader<'a, 'h> {
    arena: &'a Arenas<'a>,
    header: &'h Header,
    by_name: Map<&'h str, usize>,
    /// The files that are being read, each imported by the one before it.
    open: Vec<usize>,
    files: Files<'a>,
}

impl<'a> Reader<'a, '_> {
    fn read(&mut self, file: usize, program: Program<'a>) -> Parsed<()> {
        let mut reached = OrderedSet::default();
        self.open.push(file);
        for binding in program.outermost().0 {
            let Binding::Import(place, path) = *binding else { continue };
            let imported = self.find(&name_of(&self.header.sources[file], path), place)?;
            if !self.files.parsed.contains_key(&imported) {
                let text = &self.header.sources[imported].text;
                self.read(imported, garter::imported(self.arena, text, imported as u32)?)?;
            }
            self.files.imports.insert(place, imported);
            reached.extend(self.files.reached_from(imported));
        }
        self.open.pop();
        reached.insert(file);
        self.files.parsed.insert(file, (program, reached));
        Ok(())
    }

    /// The source of this name, which must not be one that is being read.
    fn find(&self, name: &str, place: Place) -> Parsed<usize> {
        let sources = &self.header.sources;
        let original = |&file: &usize| match sources[file].text.strip_prefix(ALIAS) {
            Some(name) => self.by_name.get(name).copied().unwrap_or(file),
            None => file,
        };
        let missing = || Diagnostic::new(place, format!("Cannot import {name}: it was not loaded"));
        let file = self.by_name.get(name).map(original).ok_or_else(missing)?;
        let Some(start) = self.open.iter().position(|&open| open == file) else { return Ok(file) };
        let mut cycle =
            Vec::from_iter(self.open[start..].iter().chain([&file]).map(|&it| &*sources[it].name));
        // Of a long cycle, the message has just the two ends.
        if cycle.len() > 8 {
            cycle.splice(4..cycle.len() - 3, ["..."]);
        }
        let fault = Diagnostic::new(place, format!("Import cycle: {}", cycle.join(" imports ")));
        Err(Box::new(fault.hint("move what they share to a file that imports none of them")))
    }
}
