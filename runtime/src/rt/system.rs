//! Linux's system calls on x86-64, with no libc in between.

use core::arch::asm;
use core::ffi::{CStr, c_char};

use super::region::Region;

#[derive(Clone, Copy)]
pub enum Call {
    Read = 0,
    Write = 1,
    Open = 2,
    Close = 3,
    Poll = 7,
    Mmap = 9,
    Mprotect = 10,
    Munmap = 11,
    Sigaction = 13,
    Ioctl = 16,
    Madvise = 28,
    Getrlimit = 97,
    Sysinfo = 99,
    Sigaltstack = 131,
    ExitGroup = 231,
}

pub type Errno = usize;
const INTERRUPTED: Errno = 4;
const WOULD_BLOCK: Errno = 11;

/// # Safety
/// The arguments must be as the call's manual page demands.
pub unsafe fn call(number: Call, arguments: &[usize]) -> Result<usize, Errno> {
    let argument = |index: usize| arguments.get(index).copied().unwrap_or(0);
    let result: usize;
    // SAFETY: this is the kernel's convention, and the caller answers for the rest.
    unsafe {
        asm!("syscall", inlateout("rax") number as usize => result,
            in("rdi") argument(0), in("rsi") argument(1), in("rdx") argument(2),
            in("r10") argument(3), in("r8") argument(4), in("r9") argument(5),
            lateout("rcx") _, lateout("r11") _, options(nostack));
    }
    if (1..4096).contains(&result.wrapping_neg()) { Err(result.wrapping_neg()) } else { Ok(result) }
}

pub fn exit(status: usize) -> ! {
    loop {
        // SAFETY: it takes a number.
        let _ = unsafe { call(Call::ExitGroup, &[status]) };
    }
}

pub fn read(file: usize, buffer: &mut [u8]) -> Result<usize, Errno> {
    const READABLE: i32 = 1;
    // SAFETY: the buffer has this length.
    patiently(file, READABLE, || unsafe {
        call(Call::Read, &[file, buffer.as_mut_ptr() as usize, buffer.len()])
    })
}

pub fn write(file: usize, bytes: &[u8]) -> Result<usize, Errno> {
    const WRITABLE: i32 = 4;
    // SAFETY: the bytes have this length.
    patiently(file, WRITABLE, || unsafe {
        call(Call::Write, &[file, bytes.as_ptr() as usize, bytes.len()])
    })
}

/// Tries again after a signal, and waits for a file that its opener made non-blocking.
fn patiently(
    file: usize,
    event: i32,
    mut attempt: impl FnMut() -> Result<usize, Errno>,
) -> Result<usize, Errno> {
    loop {
        match attempt() {
            Err(INTERRUPTED) => {}
            Err(WOULD_BLOCK) => {
                let mut request = [file as i32, event];
                // SAFETY: those eight bytes are one `pollfd`.
                let _ =
                    unsafe { call(Call::Poll, &[request.as_mut_ptr() as usize, 1, usize::MAX]) };
            }
            result => return result,
        }
    }
}

/// As much of a small file as the buffer holds.
pub fn read_file<'b>(path: &CStr, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
    // SAFETY: the path ends in a zero.
    let file = unsafe { call(Call::Open, &[path.as_ptr() as usize]) }.ok()?;
    let length = read(file, buffer);
    // SAFETY: the file was opened just above.
    let _ = unsafe { call(Call::Close, &[file]) };
    buffer.get(..length.ok()?)
}

pub fn is_terminal(file: usize) -> bool {
    const TCGETS: usize = 0x5401;
    let mut settings = [0u64; 8];
    // SAFETY: the buffer is larger than a `termios`.
    unsafe { call(Call::Ioctl, &[file, TCGETS, settings.as_mut_ptr() as usize]) }.is_ok()
}

/// The soft limit on a resource, as `ulimit` sets it.
pub fn resource_limit(resource: usize) -> usize {
    let mut limits = [usize::MAX; 2];
    // SAFETY: the buffer is an `rlimit`.
    let _ = unsafe { call(Call::Getrlimit, &[resource, limits.as_mut_ptr() as usize]) };
    limits[0]
}

pub fn physical_memory() -> usize {
    const TOTAL_RAM: usize = 4;
    let mut information = [usize::MAX; 16];
    // SAFETY: the buffer is larger than a `sysinfo`. On a 64-bit system its sizes are in bytes.
    let _ = unsafe { call(Call::Sysinfo, &[information.as_mut_ptr() as usize]) };
    information[TOTAL_RAM]
}

/// The start of a `siginfo_t` for a memory fault.
#[repr(C)]
pub struct Fault {
    signal_and_cause: [usize; 2],
    pub address: usize,
}

/// Has `handler` run, on a stack of its own, in place of a death by `SIGSEGV`, `SIGBUS` or `SIGILL`.
/// A file that grows past its limit is made an error of `write`, not a signal.
pub fn on_memory_fault(handler: extern "C" fn(i32, &Fault) -> !) {
    const FAULTS: [usize; 3] = [11, 7, 4];
    const FILE_TOO_LARGE: usize = 25;
    const IGNORE: usize = 1;
    // The kernel wants a restorer on x86-64, though the handler never returns to it.
    const SIGINFO_ONSTACK_RESTORER: usize = 0x0c00_0004;
    let stack = core::mem::ManuallyDrop::new(Region::new(128 << 10));
    let description = [stack.start(), 0, stack.size()];
    let act = |signal, handler| {
        let action = [handler, SIGINFO_ONSTACK_RESTORER, handler, 0];
        // SAFETY: the array is the kernel's `sigaction`, whose mask has eight bytes.
        let _ = unsafe { call(Call::Sigaction, &[signal, action.as_ptr() as usize, 0, 8]) };
    };
    // SAFETY: the array is a `stack_t`, and its region is never unmapped.
    let _ = unsafe { call(Call::Sigaltstack, &[description.as_ptr() as usize]) };
    FAULTS.into_iter().for_each(|signal| act(signal, handler as usize));
    act(FILE_TOO_LARGE, IGNORE);
}

/// The environment variables.
#[derive(Clone, Copy)]
pub struct Environment(*const *const c_char);

impl Environment {
    /// # Safety
    /// It must be the stack pointer at `_start`: a count, the arguments, a null, the environment.
    pub unsafe fn from_initial_stack(stack: *const usize) -> Self {
        // SAFETY: the caller says so.
        Environment(unsafe { stack.add(*stack + 2) }.cast())
    }

    pub fn get(self, name: &[u8]) -> Option<&'static [u8]> {
        // SAFETY: the list ends in a null, each entry ends in a zero, and none is ever freed.
        unsafe {
            let entries =
                (0..).map(|index| *self.0.add(index)).take_while(|entry| !entry.is_null());
            let mut entries = entries.map(|entry| CStr::from_ptr(entry).to_bytes());
            entries.find_map(|entry| entry.strip_prefix(name)?.strip_prefix(b"="))
        }
    }
}
