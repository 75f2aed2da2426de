//! The shuffles that close the gaps between transcoded units.
//!
//! They are computed on first use, since as data they would add 8 KB to the Wasm.

use crate::base::per_thread::thread_local;
use alloc::boxed::Box;

/// For each index, the lanes to keep.
pub type Shuffles = [[u8; 16]; 256];

thread_local! {
    /// For eight lanes of two bytes, by which units are beyond ASCII.
    pub static UP_TO_TWO: Box<Shuffles> =
        keeping(|index, byte| byte % 2 == 0 || index >> (byte / 2) & 1 != 0);

    /// For four lanes of four bytes, by two bits a unit: whether it is beyond ASCII, and beyond U+7FF.
    pub static UP_TO_THREE: Box<Shuffles> = keeping(|index, byte| match byte % 4 {
        0 => index >> (byte / 4 * 2 + 1) & 1 != 0,
        1 => index >> (byte / 4 * 2) & 1 != 0,
        place => place == 2,
    });
}

#[inline(never)]
fn keeping(keeps: fn(usize, u8) -> bool) -> Box<Shuffles> {
    let mut shuffles = Box::new([[0; 16]; 256]);
    for (index, shuffle) in shuffles.iter_mut().enumerate() {
        let kept = (0..16).filter(|&byte| keeps(index, byte));
        shuffle.iter_mut().zip(kept).for_each(|(lane, byte)| *lane = byte);
    }
    shuffles
}
