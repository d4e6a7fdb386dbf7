//! The passes that read a program: parse and label.
