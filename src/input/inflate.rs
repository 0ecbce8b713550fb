//! Deflate streams, whose inflated size is declared.

use std::cell::RefCell;
use std::io::Read;

use flate2::read::DeflateDecoder;
use libdeflater::Decompressor;

/// Deflate cannot shrink data further than this, so a larger declared size is a lie.
const BEST_RATIO: u64 = 1032;
/// libdeflate leaves its quick loop where the longest match would no longer fit.
const SLACK: usize = 320;
const DAMAGED: &str = "is damaged: it does not inflate to its declared size";

/// The quicker way, for a stream that is in memory.
pub fn whole(deflated: &[u8], size: u64) -> Result<Vec<u8>, String> {
    thread_local! {
        static DECOMPRESSOR: RefCell<Decompressor> = RefCell::new(Decompressor::new());
    }
    if size == 0 {
        return Ok(Vec::new());
    }
    let mut bytes = room(deflated.len() as u64, size, SLACK)?;
    match DECOMPRESSOR.with_borrow_mut(|inflater| inflater.deflate_decompress(deflated, &mut bytes)) {
        Ok(length) if length as u64 == size => {
            bytes.truncate(length);
            Ok(bytes)
        }
        _ => Err(DAMAGED.to_owned()),
    }
}

/// Never holds the stream itself, which for a nested archive is as large as the result.
pub fn in_steps(deflated: impl Read, length: u64, size: u64) -> Result<Vec<u8>, String> {
    let (mut bytes, mut decoder) = (room(length, size, 0)?, DeflateDecoder::new(deflated));
    match decoder.read_exact(&mut bytes).and_then(|()| decoder.read(&mut [0])) {
        Ok(0) => Ok(bytes),
        _ => Err(DAMAGED.to_owned()),
    }
}

fn room(length: u64, size: u64, slack: usize) -> Result<Vec<u8>, String> {
    if size / BEST_RATIO > length {
        return Err(DAMAGED.to_owned());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + slack).map_err(|_| "cannot be read: out of memory")?;
    bytes.resize(size as usize + slack, 0);
    Ok(bytes)
}
