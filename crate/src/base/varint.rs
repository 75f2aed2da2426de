//! The numbers in the tables: seven bits to a byte, lowest first, until a byte below 0x80.

/// Reads numbers from the bytes it holds, which are those not yet read.
pub struct Varints(pub &'static [u8]);

impl Iterator for Varints {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        let (mut value, mut shift) = (0, 0);
        loop {
            let (&byte, rest) = self.0.split_first()?;
            self.0 = rest;
            value |= u32::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(value);
            }
            shift += 7;
        }
    }
}
