//! The zip format: the list of entries, and the bytes of one.

use std::borrow::Cow;
use std::io::{self, BufWriter, Read};
use std::ops::Range;

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use rawzip::{RangeReader, ZipArchive, ZipArchiveEntryWayfinder, ZipLocator};

use super::bytes::Bytes;
use super::{inflate, limits};

const STORED: u16 = 0;
const DEFLATED: u16 = 8;
/// In the list of entries: 46 bytes, then a name, extra fields and a comment.
const LONGEST_HEADER: u64 = 46 + 3 * 0xffff;
/// Before an entry's data: 30 bytes, then a name and extra fields.
const LOCAL_HEADER: usize = 30;
/// Enough for nearly every local header, so that one read gets it together with the data.
const USUAL_LOCAL_HEADER: u64 = 256;
/// From here on, fresh memory for a whole stream costs more than the slower inflater does.
const LONG_STREAM: u64 = 4 << 20;
const SPILL_BUFFER: usize = 256 << 10;

pub struct Archive {
    zip: ZipArchive<Bytes>,
}

/// How to get at one entry.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    way: ZipArchiveEntryWayfinder,
    /// Where its local header lies.
    offset: u64,
    method: u16,
    pub crc: u32,
    encrypted: bool,
}

impl Record {
    pub fn size(&self) -> u64 {
        self.way.uncompressed_size_hint()
    }

    /// The bytes that reading it goes through, even if one of its sizes is a lie.
    pub fn cost(&self) -> usize {
        usize::try_from(self.size().max(self.way.compressed_size_hint())).unwrap_or(usize::MAX)
    }
}

impl Archive {
    pub fn open(bytes: Bytes) -> Result<Self, String> {
        let length = bytes.length();
        let located = ZipLocator::new().locate_in_reader(bytes, &mut [0; 4096], length);
        located.map(|zip| Self { zip }).map_err(|(bytes, _)| match bytes.piece(0, 4).as_deref() {
            Ok([]) => "is empty".to_owned(),
            Ok(b"PK\x03\x04") => "is a truncated zip archive: the list of entries at its end is missing".to_owned(),
            Ok(_) => "is not a jar or zip archive".to_owned(),
            Err(error) => format!("cannot be read: {error}"),
        })
    }

    pub fn bytes(&self) -> &Bytes {
        self.zip.get_ref()
    }

    /// Every entry in the archive's order, those that share a name too.
    pub fn records(&self) -> Result<Vec<(String, Record)>, String> {
        let mut records = Vec::new();
        let mut buffer =
            vec![0; LONGEST_HEADER.min(self.bytes().length().saturating_sub(self.zip.directory_offset())) as usize];
        let mut headers = self.zip.entries(&mut buffer);
        while let Some(header) =
            headers.next_entry().map_err(|error| format!("has a damaged list of entries: {error}"))?
        {
            if records.len() == limits::ENTRIES {
                return Err(format!("has more than {} entries, which is the limit", limits::ENTRIES));
            }
            if header.file_path().as_ref().len() > limits::NAME_BYTES {
                return Err(format!("has an entry name of more than {} bytes, which is the limit", limits::NAME_BYTES));
            }
            let record = Record {
                way: header.wayfinder(),
                offset: header.local_header_offset(),
                method: header.compression_method().as_u16(),
                crc: header.crc32(),
                encrypted: header.flags().is_encrypted(),
            };
            records.push((String::from_utf8_lossy(header.file_path().as_ref()).into_owned(), record));
        }
        // Without zip64 the count is kept in 16 bits, so it can be too low but never too high.
        if (records.len() as u64) < self.zip.entries_hint() {
            return Err("has a damaged list of entries: some are missing".to_owned());
        }
        Ok(records)
    }

    /// The entry in a temporary file, which the system removes when the process ends in any way. `None` on any
    /// failure: [`Self::read`] then makes do without a disk, or says what is wrong with the entry.
    pub fn spill(&self, record: &Record) -> Option<Bytes> {
        let stream = self.stream(record).ok().filter(|_| !record.encrypted)?;
        let content: Box<dyn Read> = match record.method {
            STORED => Box::new(stream),
            DEFLATED => Box::new(DeflateDecoder::new(stream)),
            _ => return None,
        };
        let mut content = CrcReader::new(content.take(record.size() + 1));
        let mut file = BufWriter::with_capacity(SPILL_BUFFER, tempfile::tempfile().ok()?);
        let length = io::copy(&mut content, &mut file).ok()?;
        let is_whole = length == record.size() && content.crc().sum() == record.crc;
        is_whole.then_some(Bytes::of_file(file.into_inner().ok()?, length))
    }

    /// The entry's data as it lies in the archive.
    fn stream(&self, record: &Record) -> Result<impl Read, String> {
        let start = record.offset + self.locate(record, 0)?.1.start as u64;
        Ok(RangeReader::new(self.bytes(), start..start.saturating_add(record.way.compressed_size_hint())))
    }

    pub fn read(&self, record: &Record) -> Result<Cow<'_, [u8]>, String> {
        if record.encrypted {
            return Err("is encrypted".to_owned());
        }
        let length = record.way.compressed_size_hint();
        let is_long = length > LONG_STREAM && matches!(self.bytes(), Bytes::Disk { .. });
        let bytes = match record.method {
            STORED => match self.locate(record, length)? {
                (Cow::Borrowed(piece), data) => Cow::Borrowed(&piece[data]),
                (Cow::Owned(mut piece), data) => {
                    piece.truncate(data.end);
                    piece.drain(..data.start);
                    Cow::Owned(piece)
                }
            },
            DEFLATED if is_long => Cow::Owned(inflate::in_steps(self.stream(record)?, length, record.size())?),
            DEFLATED => {
                let (piece, data) = self.locate(record, length)?;
                Cow::Owned(inflate::whole(&piece[data], record.size())?)
            }
            other => return Err(format!("uses compression method {other}, which Java cannot read")),
        };
        if libdeflater::crc32(&bytes) != record.crc {
            return Err("is damaged: its checksum does not match".to_owned());
        }
        Ok(bytes)
    }

    /// A piece of the archive, and where in it the first `size` bytes of the entry's data lie.
    fn locate(&self, record: &Record, size: u64) -> Result<(Cow<'_, [u8]>, Range<usize>), String> {
        let read = |header: u64| {
            let piece = self.bytes().piece(record.offset, size.saturating_add(header));
            piece.map_err(|error| format!("cannot be read: {error}"))
        };
        let mut piece = read(USUAL_LOCAL_HEADER)?;
        let Some(&[b'P', b'K', 3, 4, .., a, b, c, d]) = piece.first_chunk::<LOCAL_HEADER>() else {
            return Err("is damaged: it is not where the list of entries says".to_owned());
        };
        let header = LOCAL_HEADER + usize::from(u16::from_le_bytes([a, b])) + usize::from(u16::from_le_bytes([c, d]));
        if header as u64 > USUAL_LOCAL_HEADER {
            piece = read(header as u64)?;
        }
        if (piece.len() as u64) < size.saturating_add(header as u64) {
            return Err("is damaged: it runs past the end of the archive".to_owned());
        }
        Ok((piece, header..header + size as usize))
    }
}
