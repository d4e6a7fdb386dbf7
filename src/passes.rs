//! The table of passes. Dumps, `--with`, `--verify`, the tests and the course all loop over it.
//!
//! A row has the pass's name; the language that it reads and the one that it writes; when it runs;
//! its job; and the call, in which `program` has the first language's type. To run a pass twice,
//! give it two rows.

use crate::schedule::{When, table};

// A pass with a level runs from that level up, and `--without` may leave it out.
const ALWAYS: When = When::REQUIRED;
const O0: When = When::optional(0);
const O1: When = When::optional(1);
const O2: When = When::optional(2);

table! { |arena, program, header|
    "parse"     Source    => Syntax     ALWAYS  "Reads the text as a tree, with places"             crate::script::parse(arena, header)?;
    "label"     Syntax    => Core       ALWAYS  "Numbers the nodes and makes every name unique"     garter_parse::label(arena, program, header.language)?;

    "infer"     Core      => Typed      ALWAYS  "Infers the types, and writes them as System F"     garter_infer::infer(arena, program, header)?;
    "guard"     Typed     => Guarded    ALWAYS  "Writes out every dynamic check"                    crate::script::refuse_mutation(header).map(|()| garter_infer::guard(arena, program))?;
    "elide"     Guarded   => Guarded    O0      "Drops each check that the types prove"             if header.options.keep_checks { *program } else { garter_infer::elide(arena, program) };

    "anf"       Guarded   => Anf        ALWAYS  "Names every intermediate value"                    garter_anf::anf(arena, program);
    "close"     Anf       => Flat       ALWAYS  "Makes closures explicit and functions closed"      garter_anf::close(arena, program);

    "select"    Flat      => X86        ALWAYS  "Picks instructions, over variables"                garter_x86::select(program);
    "divide"    X86       => X86        O1      "Divides by a constant without idiv"                garter_x86::divide(program);
    "fuse"      X86       => X86        O1      "Branches on a comparison, not on its boolean"      garter_x86::fuse(program);
    "reserve"   X86       => X86        O1      "Merges neighbouring allocations"                   garter_x86::reserve(program);
    "regalloc"  X86       => Allocated  ALWAYS  "Gives each variable a register or a slot"          garter_x86::regalloc(program);
    "frame"     Allocated => Framed     ALWAYS  "Adds frames, moves and root maps"                  garter_x86::frame(program);
    "layout"    Framed    => Framed     O1      "Shortens jumps, and tests loops at the bottom"     garter_x86::layout(program);
    "emit"      Framed    => Assembly   ALWAYS  "Writes the assembly"                               garter_x86::emit(program, header);
}
