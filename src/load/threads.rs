//! Threads only where the work pays for them.

use rayon::ThreadPoolBuilder;

use super::found::{Found, What};
use crate::input::disk;

/// So many bytes of archives take one thread a few milliseconds, and waking another takes about one.
const BYTES_FOR_A_THREAD: u64 = 128 << 10;

pub fn start(found: &[Found]) {
    let bytes = |one: &Found| match &one.what {
        What::Archive(path) => disk::length(path),
        // Only listing it would tell its size, and that is half the work.
        What::PackageSources(layout) if layout.jcr_root.is_some() => BYTES_FOR_A_THREAD,
        _ => BYTES_FOR_A_THREAD / 8,
    };
    let worthwhile = 1 + (found.iter().map(bytes).sum::<u64>() / BYTES_FOR_A_THREAD) as usize;
    start_at_most(worthwhile);
}

/// For all later work of the process.
pub fn use_all_cores() {
    start_at_most(usize::MAX);
}

/// Makes the calling thread one of the workers, so that it need not hand each step over and wait.
fn start_at_most(worthwhile: usize) {
    // The main thread's stack is too small on Windows.
    if cfg!(windows) || rayon::current_thread_index().is_some() {
        return;
    }
    let threads = match std::env::var_os("RAYON_NUM_THREADS") {
        // Rayon then reads the variable itself.
        Some(_) => 0,
        None if worthwhile == 1 => 1,
        None => std::thread::available_parallelism().map_or(1, |cores| worthwhile.min(cores.get())),
    };
    // A pool that is dropped ends.
    std::mem::forget(ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build());
}
