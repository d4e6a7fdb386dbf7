//! The memory limit of a control group, as a container, systemd or Slurm sets it.

use core::ffi::CStr;

use super::system;

/// Calls `take` with the text of the limit of each group that holds this process, up to the root.
pub fn each_limit(mut take: impl FnMut(&[u8])) {
    let mut buffer = [0; 4096];
    let lines = system::read_file(c"/proc/self/cgroup", &mut buffer).unwrap_or_default();
    // In version 2 a line is `0::PATH`. In version 1 it is `N:CONTROLLERS:PATH`.
    let group = |controller: &[u8]| {
        lines.split(|&byte| byte == b'\n').find_map(|line| {
            let mut fields = line.splitn(3, |&byte| byte == b':').skip(1);
            fields.next()?.split(|&byte| byte == b',').find(|name| *name == controller)?;
            fields.next()
        })
    };
    let versions: [(&[u8], &[u8], &[u8]); 2] = [
        (b"", b"/sys/fs/cgroup", b"/memory.max\0"),
        (b"memory", b"/sys/fs/cgroup/memory", b"/memory.limit_in_bytes\0"),
    ];
    for (controller, root, file) in versions {
        let group = group(controller).filter(|&group| group != b"/").unwrap_or_default();
        for end in (0..=group.len()).filter(|&at| at == group.len() || group[at] == b'/') {
            let mut path = [0; 4096 + 64];
            path.iter_mut()
                .zip([root, &group[..end], file].into_iter().flatten())
                .for_each(|(to, from)| *to = *from);
            if let Ok(path) = CStr::from_bytes_until_nul(&path) {
                system::read_file(path, &mut [0; 32]).into_iter().for_each(&mut take);
            }
        }
    }
}
