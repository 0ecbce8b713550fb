//! The Maven plugin, and what it says to the binary.

mod builds;
mod facts;
mod init;
mod large;
mod resident;
