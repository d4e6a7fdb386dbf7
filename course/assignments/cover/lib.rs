//! The `cover` pass. `README.md` is the handout.

// What you are given has no user until the holes are filled. Remove this when they are.
#![allow(dead_code, unused_imports)]

mod cover;
mod head;

pub use cover::cover;
