//! Spells a range of code points as sequences of byte ranges, as RE2 does to compile a class.
//!
//! `[а-я]` is `[D0][B0-BF]` or `[D1][80-8F]`.

use crate::input::utf8;

/// The least and the greatest byte at each position.
type Sequence = [(u8, u8)];

/// Calls `each` with every sequence, in ascending order.
pub fn utf8_ranges((mut first, last): (u32, u32), each: &mut dyn FnMut(&Sequence)) {
    while first <= last {
        let width = utf8::width(first);
        let limit = last.min([0x7F, 0x7FF, 0xFFFF, 0x10_FFFF][width - 1]);
        let tail_mask = |bytes: usize| (1u32 << (6 * bytes)) - 1;
        // As many trailing bytes as possible take every value, and the byte before them a range.
        let fits = |mask: u32| first & mask == 0 && first | mask <= limit;
        let free = (1..width).take_while(|&bytes| fits(tail_mask(bytes))).count();
        let reach = if free + 1 == width { limit } else { limit.min(first | tail_mask(free + 1)) };
        let end = ((reach + 1) & !tail_mask(free)) - 1;
        let (low, high) = (utf8::encode(first), utf8::encode(end));
        each(&[0, 1, 2, 3].map(|i| (low[i], high[i]))[..width]);
        first = end + 1;
    }
}
