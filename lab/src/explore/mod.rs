//! The explorer: one web page that shows a program going through every pass.
//!
//! [`page()`] turns the stages into JSON, and wraps that in the HTML, style and script that draw it.
//!
//! | file | its part of the page |
//! |---|---|
//! | `places.rs` | Numbers the places in the source. Every other part refers to them by number. |
//! | `stages.rs` | The program after each pass, as text and as RON. |
//! | `definitions.rs`, `types.rs` | The user's functions, and the type of each expression. |
//! | `inference/` | The steps of inference, and the derivation. |
//! | `clash.rs` | The lines at fault in an illegal allocation. |
//! | `checks.rs` | What became of each dynamic check. |
//! | `graphs.rs`, `ranges.rs` | Control-flow graphs and live ranges. |
//! | `html.rs` | Puts it all in one file, with `page.html`, `style/` and `script/`. |
//!
//! `script/data.d.ts` describes the JSON from the script's side.

mod checks;
mod clash;
mod definitions;
mod graphs;
mod html;
mod inference;
mod places;
mod ranges;
mod stages;
mod types;

use garter_ir::machine::Film;
use garter_ir::{AnyProgram, AnyStage, Arenas, Header, Malformed, Place, Program, Stage, core};
use serde::Serialize;

use crate::Watched;
use places::{PlaceId, Places};
#[doc(hidden)]
pub use types::by_place as types;

/// A source with more lines than this gets no RON, stepper, graphs, live ranges or heap.
const MAX_LINES_IN_FULL: usize = 1_000;
/// Nor does one with more bytes than this.
const MAX_BYTES_IN_FULL: usize = 60_000;
/// Inference is followed for so many steps. Expressions after that are shown without a type.
const MAX_STEPS_TRACED: usize = 500_000;

/// One compilation, as far as it went.
pub struct Exploration<'a> {
    /// The sources, their language and the options.
    pub header: Header,
    /// The command that makes the page.
    pub command: String,
    /// Every pass in order, even those that were not reached.
    pub passes: Vec<Pass<'a>>,
    /// The program whose inference is shown, unless the compilation never has it in Core.
    pub core: Option<core::Program<'a>>,
    /// The rules that `peephole` fired.
    pub rewrites: Vec<Rewrite>,
    /// Why the first pass that has no program failed, as the terminal shows it.
    pub error: Option<String>,
    /// The places that the error blames.
    pub blamed: Vec<Place>,
}

/// One run of a pass that writes a closed language.
pub struct Pass<'a> {
    /// What the command line calls it.
    pub name: String,
    /// What it does, in a line.
    pub job: String,
    /// The language that it writes.
    pub writes: Stage,
    /// What it wrote, unless it or a pass before it failed.
    pub program: Option<Program<'a>>,
}

/// One run of any pass. The fields are those of [`Pass`].
#[doc(hidden)]
pub struct AnyPass<'a> {
    pub(crate) name: String,
    pub(crate) job: String,
    pub writes: AnyStage,
    pub program: Option<AnyProgram<'a>>,
    /// Why the program is illegal, if it is an allocation that is shown all the same.
    pub fault: Option<Malformed>,
    /// What a replacement of `infer` did.
    pub watched: Option<Watched<'a>>,
}

impl<'a> AnyPass<'a> {
    /// The run of a pass that wrote `program`, or that failed or was not reached.
    pub fn new(name: &str, job: &str, writes: AnyStage, program: Option<AnyProgram<'a>>) -> Self {
        AnyPass { name: name.into(), job: job.into(), writes, program, fault: None, watched: None }
    }

    fn closed(&self) -> Option<&Program<'a>> {
        self.program.as_ref()?.closed()
    }
}

/// One statement that was replaced by a cheaper one.
#[derive(Serialize)]
pub struct Rewrite<P = Place> {
    /// The run of the pass that did it.
    pub pass: String,
    /// Where the statement came from.
    pub place: P,
    /// What it computed.
    pub before: String,
    /// Each rule that fired, in order, with what it left.
    pub steps: Vec<(String, String)>,
}

/// All that the script draws. A view that is `None` was left out, or has nothing to show.
#[derive(Serialize)]
struct Data<'e> {
    language: String,
    command: &'e str,
    left_out: Option<String>,
    error: Option<&'e str>,
    blamed: Vec<PlaceId>,
    stages: Vec<stages::Shown<'e>>,
    definitions: Vec<definitions::Definition>,
    types: Vec<(PlaceId, String)>,
    inference: Option<inference::Inference>,
    /// How a replacement of `infer` compares with ours.
    comparison: Option<String>,
    checks: Vec<checks::Check<'e>>,
    rewrites: Vec<Rewrite<Option<PlaceId>>>,
    ranges: Option<ranges::Allocation<'e>>,
    /// A small run of the last program in Framed, and the pass that wrote that.
    heap: Option<(&'e str, Film)>,
    #[serde(flatten)]
    places: places::Table<'e>,
}

/// The whole page, which needs no other file.
pub fn page<'a>(arena: &'a Arenas<'a>, exploration: &Exploration<'a>) -> String {
    let open = |Pass { name, job, writes, program }: &Pass<'a>| {
        AnyPass::new(name, job, (*writes).into(), program.clone().map(AnyProgram::from))
    };
    let passes = Vec::from_iter(exploration.passes.iter().map(open));
    page_of(&data(arena, exploration, &passes, &[], None))
}

/// The page that draws some [`data`].
#[doc(hidden)]
pub fn page_of(data: &str) -> String {
    html::wrap(data)
}

/// All that a page draws, as JSON, with `passes` for the exploration's own. `input` is for the run
/// whose heap is drawn. Unless `types` are given, they are those of the inference that is shown.
#[doc(hidden)]
pub fn data<'a>(
    arena: &'a Arenas<'a>,
    exploration: &Exploration<'a>,
    passes: &[AnyPass<'a>],
    mut input: &[u8],
    types: Option<Vec<(Place, String)>>,
) -> String {
    let Exploration { header, command, core, rewrites, error, blamed, .. } = exploration;
    let places = &mut Places::new(&header.sources);
    let left_out = too_large(header);
    let in_full = left_out.is_none();

    let core = core.as_ref();
    let watched = passes.iter().find_map(|pass| pass.watched.as_ref());
    let mut comparison = core.zip(watched).map(|(core, it)| it.compare(arena, core, header));
    let trace = match &mut comparison {
        Some(comparison) => comparison.trace.take(),
        None => core.map(|it| {
            garter_infer::trace(arena, it, header, &Default::default(), MAX_STEPS_TRACED)
        }),
    };
    let differs = comparison.as_ref().and_then(|it| it.event);
    let notation = header.language.notation();
    let types = types.or_else(|| trace.as_ref().map(|it| types::by_place(it, notation)));
    let definitions = core.map(|core| definitions::find(core, places)).unwrap_or_default();
    let rewrites = rewrites.iter().map(|Rewrite { pass, place, before, steps }| Rewrite {
        pass: pass.clone(),
        place: places.number(*place),
        before: before.clone(),
        steps: steps.clone(),
    });

    let data = Data {
        rewrites: rewrites.collect(),
        language: format!("{:?}", header.language),
        command,
        left_out,
        error: error.as_deref(),
        blamed: blamed.iter().filter_map(|&place| places.number(place)).collect(),
        stages: stages::show(passes, header.language, &definitions, places, in_full),
        definitions,
        types: (types.into_iter().flatten())
            .filter_map(|(place, type_)| Some((places.number(place)?, type_)))
            .collect(),
        inference: trace
            .filter(|_| in_full)
            .map(|it| inference::follow(it, differs, header, places)),
        comparison: comparison.map(|it| it.says),
        checks: checks::follow(passes, places),
        ranges: in_full.then(|| ranges::measure(passes)).flatten(),
        heap: passes.iter().rev().filter(|_| in_full).find_map(|pass| match pass.closed()? {
            Program::Framed(program) => Some((&*pass.name, program.film(header, &mut input))),
            _ => None,
        }),
        places: places.table(),
    };
    serde_json::to_string(&data).expect("no map in the data has a key but a string")
}

/// What the page says if the program is too large for the heavy views.
fn too_large(header: &Header) -> Option<String> {
    let texts = header.sources.iter().map(|source| &source.text);
    let lines: usize = texts.clone().map(|text| text.lines().count()).sum();
    let bytes: usize = texts.map(String::len).sum();
    (lines > MAX_LINES_IN_FULL || bytes > MAX_BYTES_IN_FULL).then(|| {
        format!(
            "RON, the inference stepper, graphs, live ranges and the heap are left out: the limit \
             is {MAX_LINES_IN_FULL} lines and {MAX_BYTES_IN_FULL} bytes, and this source has \
             {lines} and {bytes}."
        )
    })
}
