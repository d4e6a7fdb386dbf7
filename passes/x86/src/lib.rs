//! The x86-64 back end.
//!
//! | pass | from | to | job |
//! |---|---|---|---|
//! | [`select`] | Flat | X86 | Picks instructions. Tags and the heap's layout first appear here. |
//! | [`expand`] | X86 | X86 | Replaces the calls of intrinsics by their instructions. |
//! | [`uncurry`] | X86 | X86 | Makes one call of `f(a)(b)`, with no closure between. |
//! | [`divide`] | X86 | X86 | Divides by a constant without `idiv`. |
//! | [`fuse`] | X86 | X86 | Branches on a comparison without making its boolean. |
//! | [`reserve`] | X86 | X86 | Tests the heap's limit once for neighbouring allocations. |
//! | [`regalloc`] | X86 | Allocated | Gives every variable a register or a slot. |
//! | [`frame`] | Allocated | Framed | Writes out frames, parallel moves and root maps. |
//! | [`layout`] | Framed | Framed | Shortens jumps, and tests a loop at its bottom. |
//! | [`emit`] | Framed | Assembly | Makes each instruction one that x86 can encode. |

mod divide;
mod emit;
mod expand;
mod frame;
mod fuse;
mod layout;
mod live;
mod liveness;
mod regalloc;
mod reserve;
mod select;
mod uncurry;

pub use divide::divide;
pub use emit::emit;
pub use expand::expand;
pub use frame::frame;
pub use fuse::fuse;
pub use layout::layout;
#[doc(hidden)]
pub use live::live_variables;
pub use regalloc::regalloc;
pub use reserve::reserve;
pub use select::select;
pub use uncurry::uncurry;
