//! The run time that is linked into every Garter executable.
