//! Ends the program with a message and status 1 when memory runs out, where Rust would abort.
//!
//! The reader's own buffers would give an error, but the decoders that it calls and the analysis would
//! not. This comes before either.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

pub struct Checked;

fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // Standard error has no buffer, so this allocates nothing.
        let message = b"error: there is not enough memory for this input; split the file, or use a machine with more\n";
        std::io::stderr().write_all(message).ok();
        std::process::exit(1);
    }
    block
}

// SAFETY: every call goes to the system's allocator with the caller's own arguments, and none unwinds.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
