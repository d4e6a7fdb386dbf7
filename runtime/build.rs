//! Compiles `src/rt/main.rs`, which has no `std` and no libc, into the object that `lib.rs` embeds.

use std::{env, fs, path::PathBuf, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=src/rt");
    // This makes the build of a host that cannot link, so that it can be tested on one that can.
    println!("cargo::rerun-if-env-changed=GARTER_INTERPRET_ONLY");
    let variable = |name| env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"));
    let out = PathBuf::from(variable("OUT_DIR"));
    if variable("CARGO_CFG_TARGET_ARCH") != "x86_64"
        || variable("CARGO_CFG_TARGET_OS") != "linux"
        || variable("CARGO_CFG_TARGET_POINTER_WIDTH") != "64"
        || env::var_os("GARTER_INTERPRET_ONLY").is_some()
    {
        return fs::write(out.join("rt.o"), []).expect("the build folder can be written");
    }
    // Link-time optimization of a static library is what puts the used parts of `core` in the
    // object. RUSTFLAGS is not passed on, since instrumentation would need libc.
    let status = Command::new(variable("RUSTC"))
        .args(["src/rt/main.rs", "--crate-name=rt", "--edition=2024", "--crate-type=staticlib"])
        .args(["--emit=link,obj", "-Clto", "-Ccodegen-units=1", "-Copt-level=2", "-Cpanic=abort"])
        .args(["-Crelocation-model=static", "-Cforce-unwind-tables", "-Cdebuginfo=0"])
        .args(["--target", &variable("TARGET"), "--out-dir"])
        .arg(&out)
        .status()
        .expect("rustc can be run");
    assert!(status.success(), "the run time did not compile");
}
