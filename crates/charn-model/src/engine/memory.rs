//! Buffers as long as a series.
//!
//! For a million values, touching fresh memory page by page costs more than all the arithmetic.
//! Linux maps it in far larger pages when asked.

/// An empty buffer with room for `n` values.
pub fn with_capacity(n: usize) -> Vec<f64> {
    let mut buffer = Vec::with_capacity(n);
    ask_for_huge_pages(&mut buffer);
    buffer
}

/// `n` zeros.
pub fn zeros(n: usize) -> Vec<f64> {
    let mut buffer = vec![0.0; n];
    ask_for_huge_pages(&mut buffer);
    buffer
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn ask_for_huge_pages(buffer: &mut Vec<f64>) {
    const HUGE_PAGE: usize = 2 << 20;
    let (start, bytes) = (
        buffer.as_mut_ptr().cast::<u8>(),
        buffer.capacity() * size_of::<f64>(),
    );
    let skipped = start.align_offset(HUGE_PAGE);
    let length = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies within the buffer's own allocation, and this advice changes neither
        // its contents nor its validity. A refusal leaves ordinary pages.
        unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: &mut Vec<f64>) {}
