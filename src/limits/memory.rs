//! How much memory the process has taken, as Linux reports it. Elsewhere no limit on memory is ever reached.

/// Sizes of the process, in bytes.
struct Usage {
    mapped: u64,
    resident: u64,
    /// What is mapped for the heap and the stacks.
    data: u64,
}

/// Whether the process has more than `resident` bytes in memory, or is about to run out of its `address_space`.
pub fn is_exhausted(resident: Option<u64>, address_space: Option<u64>) -> bool {
    if resident.is_none() && address_space.is_none() {
        return false;
    }
    let Some(usage) = usage() else { return false };
    // A table that grows takes twice its size beside itself, and an allocation that fails ends the process.
    let after_growth = usage.mapped + usage.data;
    resident.is_some_and(|limit| usage.resident > limit) || address_space.is_some_and(|cap| after_growth > cap)
}

#[cfg(target_os = "linux")]
fn usage() -> Option<Usage> {
    let text = std::fs::read_to_string("/proc/self/statm").ok()?;
    let bytes = |pages: &str| Some(pages.parse::<u64>().ok()? * rustix::param::page_size() as u64);
    let sizes: Vec<u64> = text.split_whitespace().map(bytes).collect::<Option<_>>()?;
    let [mapped, resident, _shared, _text, _library, data, ..] = sizes[..] else { return None };
    Some(Usage { mapped, resident, data })
}

#[cfg(not(target_os = "linux"))]
fn usage() -> Option<Usage> {
    None
}
