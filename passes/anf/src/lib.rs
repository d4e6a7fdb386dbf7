//! The passes that flatten a program: anf and close.
