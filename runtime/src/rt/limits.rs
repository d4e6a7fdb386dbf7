//! How much memory the program may use. Under a cap, the limits shrink to fit it, so that the
//! program ends in its own error and is not killed.

use super::output::{Output, Sink};
use super::system::{self, Environment};

const GIGABYTE: usize = 1 << 30;
const STACK: usize = 2 * GIGABYTE;
const HEAP: usize = 4 * GIGABYTE;
/// The stack's guard, the nursery, the code and so on.
const OVERHEAD: usize = 48 << 20;
/// Enough to start on.
const SMALLEST: usize = 64 << 10;

/// Sizes in bytes.
pub struct Limits {
    pub stack: usize,
    /// The old space and its copy together.
    pub heap: usize,
    /// A fixed size for the nursery. A tiny one tests the collector.
    pub nursery: Option<usize>,
}

impl Limits {
    pub fn new(environment: Environment) -> Self {
        let available = memory_cap().saturating_sub(OVERHEAD);
        let stack = setting(environment, b"GARTER_STACK").unwrap_or(STACK.min(available / 3));
        let rest = available.saturating_sub(stack) / 10 * 9;
        let heap = setting(environment, b"GARTER_HEAP").unwrap_or(HEAP.min(rest));
        let nursery = setting(environment, b"GARTER_NURSERY");
        Limits { stack: stack.max(SMALLEST), heap: heap.max(SMALLEST), nursery }
    }
}

/// The least of the machine's memory, `ulimit -v`, `ulimit -d` and its control groups' limits.
fn memory_cap() -> usize {
    const DATA: usize = 2;
    const ADDRESS_SPACE: usize = 9;
    let process = [DATA, ADDRESS_SPACE].map(system::resource_limit);
    let mut cap = process.into_iter().fold(system::physical_memory(), usize::min);
    super::cgroup::each_limit(|text| cap = cap.min(size(text).unwrap_or(cap)));
    cap
}

fn setting(environment: Environment, name: &[u8]) -> Option<usize> {
    let text = environment.get(name).filter(|text| !text.is_empty())?;
    size(text).or_else(|| {
        super::fail_by(|error: &mut Output| {
            let advice = b" must be a size such as 4096, 64K, 512M or 2G";
            [b"Error: ", name, advice].iter().for_each(|part| error.write(part));
        })
    })
}

fn size(text: &[u8]) -> Option<usize> {
    let (digits, shift) = match text.trim_ascii() {
        [digits @ .., b'K' | b'k'] => (digits, 10),
        [digits @ .., b'M' | b'm'] => (digits, 20),
        [digits @ .., b'G' | b'g'] => (digits, 30),
        digits => (digits, 0),
    };
    let number: usize = str::from_utf8(digits).ok()?.parse().ok()?;
    // Far beyond any memory, and small enough that sums of sizes cannot overflow.
    Some(number.saturating_mul(1 << shift).min(1 << 56))
}
