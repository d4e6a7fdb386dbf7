//! The table of passes. Dumps, `--with`, `--verify`, the tests and the course all loop over it.
//!
//! A row has the pass's name; the language that it reads and the one that it writes; when it runs;
//! its job; and the call, in which `program` has the first language's type. To run a pass twice,
//! give it two rows.
//!
//! `Surface|Syntax` is an [`AnyProgram`](garter_ir::AnyProgram) in either. `Surface(Resolved)` says
//! that from this row on, Surface must also keep the rules of that phase.

use garter_ir::Language::{Garter, Lambda, Nano, TypedUscheme};

use crate::row::{Need, When, table};
use crate::script;

const ALWAYS: When = When::new(0, Need::Always);
// A pass with a level runs from that level up, and `--without` may leave it out.
const O0: When = When::new(0, Need::Never);
const O1: When = When::new(1, Need::Never);
const O2: When = When::new(2, Need::Never);
// Only some programs need such a pass. It leaves no trace in one that is in another language than
// it reads, or for which its call gives `None`.
const NEEDED: When = When::new(0, Need::Sometimes);
// The same, but `--without` may leave it out.
const USEFUL: When = When::new(0, Need::HelpsSome);
// These are for some source languages alone.
const TERMS: When = ALWAYS.only_for(&[Garter, Nano, Lambda]);
const SCRIPTS: When = ALWAYS.only_for(script::LANGUAGES);
const GARTER: When = NEEDED.only_for(&[Garter]);
const USCHEME: When = NEEDED.only_for(&[TypedUscheme]);

/// A program can be interpreted once it has what it imports, and what it uses of the library.
pub(crate) const COMPLETE_AFTER: &str = "library";

// `assumed` has the names that `--assume` puts in scope.
table! { |arena, program, header, assumed|
    "parse"      Source => Syntax|Surface TERMS   "Reads the text as a tree, with places"             garter_parse::read(arena, header, assumed)?;
    "parse"      Source    => Syntax     SCRIPTS "Reads definitions, and has each print its type"    script::transcript(arena, header)?;

    "import"     Surface   => Surface    GARTER  "Takes in the definitions of imported files"        garter_parse::import(arena, program, header)?;
    "library"    Surface|Syntax => Surface GARTER "Takes in what is used of the library"             garter_parse::library(arena, program, header, assumed);
    "resolve"    Surface => Surface(Resolved) GARTER "Checks the names in types and patterns"        garter_parse::resolve(arena, program, header)?;
    "pin"        Surface   => Surface    GARTER  "Gives each matched value its patterns' type"       garter_desugar::pin(arena, program, header)?;
    "literals"   Surface => Surface(Constructed) GARTER "Writes lists and strings with constructors" garter_desugar::literals(arena, program)?;
    "cover"      Surface   => Surface    GARTER  "Refuses missing and unreachable cases"             garter_desugar::cover(arena, program, header)?;
    "decide"     Surface => Surface(Decided) GARTER "Compiles each match to tests"                   garter_desugar::decide(arena, program, header)?;
    "declare"    Surface   => Syntax     GARTER  "Defines constructors, tests and fields by trust"   garter_desugar::declare(arena, program, header)?;

    "label"      Syntax    => Core       ALWAYS  "Numbers the nodes and makes every name unique"     garter_parse::label_assuming(arena, program, header.language, assumed)?;

    "infer"      Core      => Typed      ALWAYS  "Infers the types, and writes them as System F"     garter_infer::infer(arena, program, header)?;
    "immutable"  Typed     => Typed      USCHEME "Refuses `set` and `while`"                         script::refuse_mutation(header).map(|()| None)?;
    "equate"     Typed     => Typed      GARTER  "Compares by identity where the type allows"        garter_infer::equate(arena, program);
    "guard"      Typed     => Guarded    ALWAYS  "Writes out every dynamic check"                    garter_infer::guard(arena, program);
    "elide"      Guarded   => Guarded    O0      "Drops each check that the types prove"             if header.options.keep_checks { *program } else { garter_infer::elide(arena, program) };

    "anf"        Guarded   => Anf        ALWAYS  "Names every intermediate value"                    garter_anf::anf(arena, program);
    "relay"      Anf       => Anf        USEFUL  "Hands far variables down in a list"                garter_anf::relay(arena, program);

    "loops"      Anf       => Anf        O1      "Turns self tail calls into loops"                  garter_optimize::loops(arena, program);
    "inline"     Anf       => Anf        O1      "Replaces calls by the functions' bodies"           garter_optimize::inline(arena, program);
    "joins"      Anf       => Anf        O1      "Removes needless join points"                      garter_optimize::joins(arena, program);
    "propagate"  Anf       => Anf        O1      "Propagates copies and constants"                   garter_optimize::propagate(arena, program);
    "prune"      Anf       => Anf        O1      "Drops what nothing uses"                           garter_optimize::prune(arena, program);

    "specialize" Anf       => Anf        O2      "Copies a function for the function it is given"    garter_optimize::specialize(arena, program);
    "inline"     Anf       => Anf        O2      "Replaces calls by the functions' bodies"           garter_optimize::inline(arena, program);
    "joins"      Anf       => Anf        O2      "Removes needless join points"                      garter_optimize::joins(arena, program);
    "share"      Anf       => Anf        O2      "Reuses values already computed"                    garter_optimize::share(arena, program);
    "propagate"  Anf       => Anf        O2      "Propagates copies and constants"                   garter_optimize::propagate(arena, program);
    "prune"      Anf       => Anf        O2      "Drops what nothing uses"                           garter_optimize::prune(arena, program);

    "loops"      Anf       => Anf        O2      "Turns self tail calls into loops"                  garter_optimize::loops(arena, program);
    "inline"     Anf       => Anf        O2      "Replaces calls by the functions' bodies"           garter_optimize::inline(arena, program);
    "unroll"     Anf       => Anf        O2      "Inlines a recursive function into itself"          garter_optimize::unroll(arena, program);
    "joins"      Anf       => Anf        O2      "Removes needless join points"                      garter_optimize::joins(arena, program);
    "propagate"  Anf       => Anf        O2      "Propagates copies and constants"                   garter_optimize::propagate(arena, program);
    "prune"      Anf       => Anf        O2      "Drops what nothing uses"                           garter_optimize::prune(arena, program);

    "thread"     Anf       => Anf        O1      "Jumps straight to the branch that is taken"        garter_optimize::thread(arena, program);
    "joins"      Anf       => Anf        O1      "Removes needless join points"                      garter_optimize::joins(arena, program);
    "unbox"      Anf       => Anf        O2      "Passes a pair or a record as its fields"              garter_optimize::unbox(arena, program);
    "share"      Anf       => Anf        O1      "Reuses values already computed"                    garter_optimize::share(arena, program);
    "settle"     Anf       => Anf        O1      "Drops the checks whose answer is known"            garter_optimize::settle(arena, program);
    "ranges"     Anf       => Anf        O2      "Finds arithmetic that cannot fail"                 garter_optimize::ranges(arena, program);
    "propagate"  Anf       => Anf        O1      "Propagates copies and constants"                   garter_optimize::propagate(arena, program);
    "peephole"   Anf       => Anf        O1      "Replaces statements by cheaper ones, with egg"     garter_optimize::peephole(arena, program);
    "prune"      Anf       => Anf        O1      "Drops what nothing uses"                           garter_optimize::prune(arena, program);
    "choose"     Anf       => Anf        O2      "Replaces short branches by a conditional move"     garter_optimize::choose(arena, program);
    "sink"       Anf       => Anf        O2      "Moves work into the one branch that needs it"      garter_optimize::sink(arena, program);
    "lift"       Anf       => Anf        O2      "Passes free variables as arguments"                garter_optimize::lift(arena, program);

    "close"      Anf       => Flat       ALWAYS  "Makes closures explicit and functions closed"      garter_anf::close(arena, program);
    "unpack"     Flat      => Flat       O1      "Empties a closure that would outlast a call"       garter_anf::unpack(arena, program);

    "select"     Flat      => X86        ALWAYS  "Picks instructions, over variables"                garter_x86::select(program);
    "expand"     X86       => X86        NEEDED  "Replaces the calls of intrinsics by instructions"  garter_x86::expand(program)?;
    "uncurry"    X86       => X86        O2      "Makes one call of a curried function's two"        garter_x86::uncurry(program);
    "divide"     X86       => X86        O1      "Divides by a constant without idiv"                garter_x86::divide(program);
    "fuse"       X86       => X86        O1      "Branches on a comparison, not on its boolean"      garter_x86::fuse(program);
    "reserve"    X86       => X86        O1      "Merges neighbouring allocations"                   garter_x86::reserve(program);
    "regalloc"   X86       => Allocated  ALWAYS  "Gives each variable a register or a slot"          garter_x86::regalloc(program);
    "frame"      Allocated => Framed     ALWAYS  "Adds frames, moves and root maps"                  garter_x86::frame(program)?;
    "layout"     Framed    => Framed     O1      "Shortens jumps, and tests loops at the bottom"     garter_x86::layout(program);
    "emit"       Framed    => Assembly   ALWAYS  "Writes the assembly"                               garter_x86::emit(program, header);
}
