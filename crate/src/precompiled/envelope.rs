//! What stands around the body in every version: a magic number, the version and the length before
//! it, and a checksum after it.

use crate::base::stored::Reader;
use alloc::vec::Vec;

const MAGIC: [u8; 4] = *b"\x89LRX";
const VERSION: u32 = 1;
const HEADER_BYTES: usize = 12;
const CHECKSUM_BYTES: usize = 4;
/// Loading takes a few times as much memory, which must be there.
pub(super) const MAX_BODY_BYTES: usize = (64 << 20) - HEADER_BYTES - CHECKSUM_BYTES;

/// Why data is not loaded. ts/binding/precompiled.ts has the messages, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invalid {
    /// It does not begin with the magic number, so it is some other kind of data.
    Foreign,
    /// It is in a later version of the format.
    Newer,
    /// It is shorter than its header says.
    Truncated,
    /// It is longer than its header says.
    Overlong,
    /// The checksum is wrong.
    Altered,
    /// The checksum is right, but the body breaks a rule of the format.
    Malformed,
}

/// Puts the header before `body` and the checksum after it.
pub fn seal(body: &[u8]) -> Vec<u8> {
    let len = (HEADER_BYTES + body.len() + CHECKSUM_BYTES) as u32;
    let mut data = [&MAGIC, &VERSION.to_le_bytes(), &len.to_le_bytes(), body].concat();
    data.extend(crc32(&data).to_le_bytes());
    data
}

/// The body of `data`, if its header and checksum are in order.
pub(super) fn open(data: &[u8]) -> Result<&[u8], Invalid> {
    let from = &mut Reader::new(data);
    let (magic, version, len) = (from.word(), from.word(), from.word() as usize);
    let Some((covered, checksum)) = data.split_last_chunk::<CHECKSUM_BYTES>() else {
        return Err(Invalid::Truncated);
    };
    Err(match covered.get(HEADER_BYTES..) {
        _ if magic != u32::from_le_bytes(MAGIC) => Invalid::Foreign,
        None => Invalid::Truncated,
        _ if version > VERSION => Invalid::Newer,
        _ if data.len() < len => Invalid::Truncated,
        _ if data.len() > len => Invalid::Overlong,
        _ if crc32(covered) != u32::from_le_bytes(*checksum) => Invalid::Altered,
        Some(body) if version == VERSION && body.len() <= MAX_BODY_BYTES => return Ok(body),
        Some(_) => Invalid::Malformed,
    })
}

/// The CRC of zlib and PNG. A stored table would add a kilobyte that does not compress.
#[inline(never)]
fn crc32(bytes: &[u8]) -> u32 {
    const POLYNOMIAL: u32 = 0xEDB8_8320;
    // The table is linear in its index, so eight entries give the rest.
    let (mut table, mut remainder, mut bit) = ([0u32; 256], 1, 0x80);
    while bit > 0 {
        remainder = remainder >> 1 ^ if remainder & 1 != 0 { POLYNOMIAL } else { 0 };
        let mut known = 0;
        while known < 256 {
            table[known | bit] = table[known] ^ remainder;
            known += 2 * bit;
        }
        bit /= 2;
    }
    !bytes.iter().fold(!0, |crc, &byte| table[usize::from(crc as u8 ^ byte)] ^ crc >> 8)
}
