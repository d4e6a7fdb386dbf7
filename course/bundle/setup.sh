#!/usr/bin/env bash
# Gradescope runs this once, as root and with the network, to build the image.
#
# Submissions are built and run as `nobody`, who can read the workshop and nothing else here:
#   source/     root only: the solution, the hidden tests, the grader
#   workshop/   a Rust toolchain, the crates, and the skeleton's build folder
set -euo pipefail
umask 022

assignment=@ASSIGNMENT@
rust=@RUST@
nobody=65534
source=$(cd "$(dirname "$0")" && pwd)
top=$(dirname "$source")

fail() {
  echo "setup.sh: $*" >&2
  exit 1
}
as_nobody() { setpriv --reuid $nobody --regid $nobody --clear-groups "$@"; }
has_rust() { printf '%s\n' "$rust" "$(rustc --version 2>/dev/null | cut -d' ' -f2)" | sort -CV; }

((EUID == 0)) || fail "run this as root, as Gradescope does"
chmod 700 "$source"

if ! command -v cc >/dev/null || { ! has_rust && ! command -v curl >/dev/null; }; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends gcc libc6-dev curl ca-certificates
fi
if ! has_rust; then
  curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal --default-toolchain "$rust"
  PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
fi

(cd "$source/garterc" && cargo build --locked --package garter-course --target-dir "$source/target")
mv "$source/target/debug/garter-course" "$source/garter-course"
rm -rf "$source/target"

# Where this is tried in a private folder, `nobody` cannot reach a workshop beside it.
workshop=$top/workshop
if [[ ! -d $workshop ]]; then
  if as_nobody test -x "$top"; then
    mkdir "$workshop"
  else
    ln -s "$(mktemp -d /var/tmp/garter-workshop.XXXXXX)" "$workshop"
  fi
fi
workshop=$(realpath "$workshop")

# Root's toolchain and crates are in root's home, so the workshop gets copies. Root owns them.
sysroot=$(rustc --print sysroot)
crates=${CARGO_HOME:-$HOME/.cargo}
mkdir -p "$workshop/rust/bin" "$workshop/cargo"
cp -L "$sysroot/bin/cargo" "$sysroot/bin/rustc" "$workshop/rust/bin/"
cp -R "$sysroot/lib" "$workshop/rust/"
cp -R "$crates/registry" "$workshop/cargo/"
[[ ! -f $crates/config.toml ]] || cp "$crates/config.toml" "$workshop/cargo/"
chmod 755 "$workshop"
chmod -R a+rX "$workshop/rust" "$workshop/cargo"

if as_nobody env PATH=/usr/bin:/bin sh -c 'command -v garterc'; then
  fail "submissions could run that garterc: take it out of the image"
fi

# Grading the untouched skeleton builds all that a submission needs, and leaves no solution behind.
rehearsal=$source/rehearsal
rm -rf "$rehearsal"
(cd "$source/garterc" && ../garter-course skeleton "$assignment" --course ../course.toml -o "$rehearsal/submission")
ln -s "$source" "$rehearsal/source"
ln -s "$workshop" "$rehearsal/workshop"
(cd "$rehearsal" && bash "$source/run_autograder" | tail -n 1)
rm -rf "$rehearsal"
