//! The passes about types: infer, guard and elide.
