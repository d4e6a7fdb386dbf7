//! What an editor is told: every fault of a text, and what is at each place in it.
//!
//! The passes stop at a fault, and know nothing of editors. So the text is changed until they take it.
//!
//! | file | job |
//! |---|---|
//! | `draft.rs` | Cuts a broken definition short, and has `closing.rs` close it, so that the text parses. |
//! | `symbols.rs` | The names, their scopes and their uses, which `walk.rs` finds with the help of `scopes.rs`. |
//! | `types.rs` | Infers the types, past the errors, and keeps those of what the user wrote. |
//! | `repairs.rs` | Adds the missing cases of a match, and respells a name. |
//! | `queries.rs` | Looks up a position in all that. |

mod closing;
mod draft;
mod queries;
mod repairs;
mod scopes;
mod symbols;
mod types;
mod walk;

use garter_infer::Settings;
use garter_ir::typed::Typing;
use garter_ir::{Arenas, Diagnostic, Header, Language, Place, Program, Source, core};

use crate::{Analysis, Compilation, Failure, Inference, Request, text};
use draft::Draft;
pub use queries::{Completion, Hover};
use symbols::Index;
pub use symbols::{Sort, Symbol};
pub(crate) use walk::constructor_scheme;

/// So many times the text is cut and read again. After that, only its faults so far are told.
const MOST_ROUNDS: usize = 30;

/// Fills in `analysis`. Gives the program's header and its types, or else all its faults.
pub(crate) fn survey<'a, 'h: 'a>(
    arena: &'a Arenas<'a>,
    request: &Request<'h>,
    inference: &Inference,
    analysis: &mut Analysis,
) -> Result<(Header, Typing<'a>), Failure> {
    let header = request.header()?;
    let (language, draft) = (header.language, Draft::new(header.language, request.text()));
    analysis.language = language;
    (analysis.sources, analysis.taken_in_at) = (header.sources, vec![Place::START]);
    let mut survey =
        Survey { analysis, language, draft, numbers: vec![], faults: vec![], index: None };

    let mut found = None;
    for _ in 0..MOST_ROUNDS {
        match survey.front_end(arena, &request.with_text(survey.draft.text()), inference) {
            Ok((header, program, settings)) => {
                found = survey.infer(arena, &header, program, &settings).map(|it| (header, it));
                break;
            }
            Err(Failure::Refused { sources, diagnostics }) => survey.cut(&sources, diagnostics),
            Err(other) => return Err(other),
        }
    }
    let Survey { analysis, mut faults, index, .. } = survey;
    analysis.symbols = index.map_or(vec![], |index| index.with_types(&analysis.types));
    if let Some(found) = found.filter(|_| faults.is_empty()) {
        return Ok(found);
    }
    faults.sort_by_key(|(fault, _)| fault.place);
    for (index, (_, repairs)) in faults.iter().enumerate() {
        let numbered = |(title, edits): &Change| crate::Repair::new(index, title, edits.clone());
        analysis.repairs.extend(repairs.iter().map(numbered));
    }
    let diagnostics = faults.into_iter().map(|(fault, _)| crate::quote::brief(fault)).collect();
    let failure = Failure::Refused { sources: analysis.sources.clone(), diagnostics };
    Err(text::unnumbered_failure(language, failure))
}

/// A repair's title and its edits.
type Change = (String, Vec<(Place, String)>);

/// All the places here are those of the user's text, and of the analysis's sources.
struct Survey<'s> {
    analysis: &'s mut Analysis,
    language: Language,
    draft: Draft,
    /// Where each source of this round is among those of the analysis.
    numbers: Vec<u32>,
    faults: Vec<(Diagnostic, Vec<Change>)>,
    /// It is made in the first round in which the text parses, when the least has been cut.
    index: Option<Index>,
}

impl Survey<'_> {
    /// Takes the draft as far as Core. It notes the faults that `cover` and `label` find, since
    /// neither leaves the program in a worse state.
    fn front_end<'a, 'h: 'a>(
        &mut self,
        arena: &'a Arenas<'a>,
        request: &Request<'h>,
        inference: &Inference,
    ) -> Result<(Header, core::Program<'a>, Settings<'a>), Failure> {
        let mut compilation = request.open(arena)?;
        let (settings, header) =
            (inference.settings(arena, &mut compilation)?, compilation.header().clone());
        self.take_in(&header.sources);
        compilation.leave_out_transcript();
        let last_as_written = if self.language == Language::Garter { "import" } else { "parse" };
        compilation.run_through(last_as_written)?;
        if self.index.is_none() {
            let index = walk::index(arena, &header, compilation.program());
            self.index = Some(index.moved(|it| self.place(it), |it| self.draft.widened(it)));
        }
        while compilation.remaining()[0].is_front_end() {
            self.step(arena, &mut compilation)?;
        }
        let Some(Program::Syntax(program)) = compilation.program().closed() else {
            unreachable!("the front end leaves Syntax")
        };
        let assumed = Vec::from_iter(settings.assumptions.iter().map(|it| it.0));
        let (program, faults) = garter_parse::label_anyway(arena, program, self.language, &assumed);
        faults.into_iter().for_each(|fault| self.note(fault, vec![]));
        Ok((header, program, settings))
    }

    fn step<'a>(&mut self, arena: &'a Arenas<'a>, it: &mut Compilation<'a>) -> Result<(), Failure> {
        match it.step() {
            Err(Failure::Refused { diagnostics, .. }) if it.remaining()[0].name() == "cover" => {
                let changes = repairs::cases(arena, it.program(), self.draft.text(), &diagnostics);
                for (fault, change) in diagnostics.into_iter().zip(changes) {
                    self.note(fault, Vec::from_iter(change));
                }
                it.skip();
                Ok(())
            }
            outcome => outcome.map(drop),
        }
    }

    fn infer<'a>(
        &mut self,
        arena: &'a Arenas<'a>,
        header: &Header,
        program: core::Program<'a>,
        settings: &Settings<'a>,
    ) -> Option<Typing<'a>> {
        let is_broken = |place| self.draft.is_in_broken_definition(self.place(place));
        let program = types::in_doubt(arena, program, is_broken);
        let found = types::infer(arena, header, program, settings);
        let index = self.index.as_ref().expect("the text has parsed");
        let written = |all: Vec<(Place, String)>| {
            let all = all.into_iter().map(|(place, type_)| (self.place(place), type_));
            let all = all.filter(|&(place, _)| index.is_written(place));
            Vec::from_iter(all.map(|(place, it)| (place, text::unnumbered(self.language, &it))))
        };
        let (mut types, schemes) = (written(found.types), written(found.schemes));
        // What is left of a broken definition may have any type.
        types.retain(|&(place, _)| !self.draft.defines_broken(place));
        index.correct(&mut types);
        (self.analysis.types, self.analysis.schemes) = (types, schemes);
        found.faults.into_iter().for_each(|(fault, changes)| self.note(fault, changes));
        found.typing
    }

    /// Notes the faults, and cuts the draft at each, or at the `import` that leads to it.
    fn cut(&mut self, sources: &[Source], faults: Vec<Diagnostic>) {
        let taken_in_at = self.take_in(sources);
        let mut cuts = vec![];
        for fault in faults {
            let source = fault.place.source as usize;
            cuts.push(if source == 0 { fault.place.start } else { taken_in_at[source].start });
            self.note(fault, vec![]);
        }
        if cuts.iter().any(|&cut| taken_in_at[1..].iter().any(|place| place.start == cut)) {
            sources[1..].iter().for_each(|source| self.draft.leave_out(&source.text));
        }
        self.draft.cut(cuts);
    }

    /// Keeps a fault that is found in the draft, unless it is only the result of a cut.
    fn note(&mut self, mut fault: Diagnostic, mut changes: Vec<Change>) {
        changes.extend(repairs::spelling(&fault));
        let marks = fault.marks.iter_mut().map(|mark| &mut mark.place);
        let edits = changes.iter_mut().flat_map(|change| &mut change.1).map(|edit| &mut edit.0);
        let mut is_real = !self.draft.has_left_out(&fault.message);
        for place in marks.chain([&mut fault.place]) {
            *place = self.place(*place);
            is_real &= !self.draft.touches_a_cut(*place);
        }
        edits.for_each(|place| *place = self.place(*place));
        // Only a text that has been cut is read twice.
        let is_same =
            |it: &(Diagnostic, _)| (it.0.place, &it.0.message) == (fault.place, &fault.message);
        if is_real && !(self.draft.is_cut() && self.faults.iter().any(is_same)) {
            self.faults.push((fault, changes));
        }
    }

    /// Numbers the sources of a new round. Gives the place in the draft that takes each in.
    fn take_in(&mut self, sources: &[Source]) -> Vec<Place> {
        let mut places = vec![None; sources.len()];
        for (index, source) in sources.iter().enumerate() {
            for (place, name) in named_files(self.language, source, index as u32) {
                let place = if index == 0 { Some(place) } else { places[index] };
                let named = sources.iter().position(|source| source.name == name);
                named.into_iter().for_each(|named| places[named] = places[named].or(place));
            }
        }
        let places = Vec::from_iter(places.iter().map(|place| place.unwrap_or(Place::START)));
        self.numbers.clear();
        for (source, &place) in sources.iter().zip(&places) {
            let known = &mut self.analysis.sources;
            let number = known.iter().position(|it| it.name == source.name).unwrap_or(known.len());
            if number == known.len() {
                known.push(source.clone());
                self.analysis.taken_in_at.push(self.draft.original(place));
            }
            self.numbers.push(number as u32);
        }
        places
    }

    /// A place of this round, as the analysis has it.
    fn place(&self, place: Place) -> Place {
        Place { source: self.numbers[place.source as usize], ..self.draft.original(place) }
    }
}

/// Where a source names another, and the name that the other has among the sources.
fn named_files(language: Language, source: &Source, index: u32) -> Vec<(Place, String)> {
    if language == Language::Garter {
        let imported = garter_parse::imported_files(source, index).into_iter();
        return imported.map(|(place, _, name)| (place, name)).collect();
    }
    let tokens = garter_parse::tokens(language, &source.text, index);
    let place_of = |written: &str| {
        let is_it = |[_, word, file]: &&[text::Token; 3]| {
            word.1 == "use" && file.1.trim_matches('"') == written
        };
        tokens.array_windows().find(is_it).map(|[open, _, file]| open.0.to(file.0))
    };
    let used = garter_parse::used_files(source).into_iter();
    used.filter_map(|(written, name)| Some((place_of(&written)?, name))).collect()
}
