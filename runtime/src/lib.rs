//! The run time that is linked into every Garter executable.

/// The run time as an object file. It is empty where the host cannot link.
pub static OBJECT: &[u8] = &[];
