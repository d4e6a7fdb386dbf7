//! Signals. Ctrl-C is held back while temporary files exist, so that none is left behind.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag, low_level};

#[cfg(unix)]
const SIGNALS: [i32; 4] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [consts::SIGINT, consts::SIGTERM];

/// Whether a signal may end the process at once.
static MAY_END: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));
/// The signal that is waiting, or 0.
static WAITING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Takes over the signals. That is for the command to do, not for a user of the library.
pub(crate) fn install() {
    // Where a handler is refused, the signal simply keeps its usual effect.
    for signal in heeded() {
        let _ = flag::register_conditional_default(signal, MAY_END.clone());
        let _ = flag::register_usize(signal, WAITING.clone(), signal as usize);
    }
    // With a handler, a write beyond `ulimit -f` fails like one to a full disk.
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
    // When memory runs out, Rust says so and aborts. That is a limit, and has a limit's status.
    let _ = flag::register_conditional_shutdown(consts::SIGABRT, 1, Arc::new(true.into()));
}

/// From now on only Ctrl-C is ever held back. That is for a prompt, which has no temporary files.
pub(crate) fn hold_only_ctrl_c() {
    for signal in heeded().filter(|&signal| signal != consts::SIGINT) {
        let _ = flag::register_conditional_default(signal, Arc::new(true.into()));
    }
}

fn heeded() -> impl Iterator<Item = i32> {
    let ignored = ignored_signals().unwrap_or(0);
    SIGNALS.into_iter().filter(move |signal| ignored >> (signal - 1) & 1 == 0)
}

/// A bit for each signal that the parent wants ignored, as `nohup` does. Only Linux tells.
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

/// Does `work` to its end, and only then lets a signal that came meanwhile have its way.
pub(crate) fn held_back<T>(work: impl FnOnce() -> T) -> T {
    let outermost = MAY_END.swap(false, SeqCst);
    let outcome = work();
    if outermost {
        MAY_END.store(true, SeqCst);
        if let signal @ 1.. = WAITING.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
    outcome
}

/// Does `work`, which is to ask now and then whether a signal has come, and to end if one has.
/// Ctrl-C then ends nothing more.
pub(crate) fn asking<T>(work: impl FnOnce(&dyn Fn() -> bool) -> T) -> T {
    held_back(|| {
        let outcome = work(&|| WAITING.load(SeqCst) != 0);
        let _ = WAITING.compare_exchange(consts::SIGINT as usize, 0, SeqCst, SeqCst);
        outcome
    })
}
