//! Threads only where the work pays for them.

use rayon::ThreadPoolBuilder;

use super::found::{Found, What};
use crate::input::disk;

/// So many bytes of archives take one thread a few milliseconds, and waking another takes about one.
const SMALL_BYTES: u64 = 128 << 10;
/// What a package's sources or a feature count as.
const SOURCES_BYTES: u64 = 16 << 10;

/// Makes the calling thread one of the workers, so that it need not hand each step over and wait.
pub fn start(found: &[Found]) {
    // The main thread's stack is too small there.
    if cfg!(windows) {
        return;
    }
    let bytes = |one: &Found| if let What::Archive(path) = &one.what { disk::length(path) } else { SOURCES_BYTES };
    let is_small =
        found.iter().map(bytes).sum::<u64>() < SMALL_BYTES && std::env::var_os("RAYON_NUM_THREADS").is_none();
    // 0 is one for each core. It fails if this thread is a worker already, and a pool that is dropped ends.
    std::mem::forget(ThreadPoolBuilder::new().num_threads(usize::from(is_small)).use_current_thread().build());
}
