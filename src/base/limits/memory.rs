//! How much memory the process has taken, as Linux reports it. Elsewhere no limit on memory is ever reached.

/// Sizes of the process, in bytes.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub resident: u64,
    /// The address space that it would take if its largest table doubled. An allocation that fails ends the process.
    pub reach: u64,
}

impl Usage {
    pub fn now() -> Usage {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let bytes = |field: &str| {
            let kilobytes = status.split_once(field).and_then(|(_, rest)| rest.split_whitespace().next());
            1024 * kilobytes.and_then(|text| text.parse().ok()).unwrap_or(0)
        };
        Usage { resident: bytes("VmRSS:"), reach: bytes("VmSize:") + bytes("VmData:") }
    }
}
