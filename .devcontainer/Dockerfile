# x86-64 Linux, which is where garterc makes executables. Other processors emulate it.
FROM rust:1.95-bookworm
RUN apt-get update && apt-get install -y --no-install-recommends gdb && rm -rf /var/lib/apt/lists/*
RUN rustup component add clippy rustfmt rust-src
