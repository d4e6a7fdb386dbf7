//! The run time that is linked into every Garter executable, as the bytes of an object file.
//!
//! Its source is in `src/rt/`: Rust with no `std` and no libc, which `build.rs` compiles.
//!
//! | file | job |
//! |---|---|
//! | `main.rs` | Start-up, and the routines that compiled code calls. |
//! | `entry.rs` | The few lines of assembly between the two calling conventions. |
//! | `value.rs` | Tags. |
//! | `heap.rs`, `copy.rs` | The generational collector: when to collect, and Cheney's copying. |
//! | `stack.rs` | The program's stack, and finding the roots in it. |
//! | `print.rs`, `spelling.rs` | Values as text. |
//! | `output.rs`, `input.rs` | The standard streams. |
//! | `text.rs` | The strings of literals, and the buffer from which other strings are made. |
//! | `limits.rs`, `cgroup.rs` | How much memory to use. |
//! | `system.rs`, `region.rs`, `list.rs` | Linux's system calls, mapped memory, and a vector in it. |

/// The object file. It is empty where the host is not x86-64 Linux.
pub static OBJECT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/rt.o"));

// Never compiled here. This is how `cargo fmt` finds the source.
#[cfg(any())]
#[path = "rt/main.rs"]
mod rt;
