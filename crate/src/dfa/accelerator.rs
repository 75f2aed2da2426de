//! Accelerated states, as in Hyperscan: a vector scan skips through a state that loops on itself.
//!
//! Inside `"[^"]*"` the DFA waits for one byte, and a scan of 16 bytes at a time finds it sooner.

use crate::base::simd::{Vector, add_to_set};
use crate::input::Haystack;
use crate::nfa::Alphabet;

/// A loop on fewer bytes seldom runs long enough to pay for the scan.
const MIN_LOOPING_BYTES: u32 = 16;

/// The bytes that may leave a state's loop.
pub struct Accelerator {
    /// Bit `h` of byte `l` is set if the ASCII byte `16h + l` leaves the loop.
    pub exits: [u8; 16],
    /// 0x80 if bytes beyond ASCII may leave it: in any bytes, and in a string.
    pub wide_exits: [u8; 2],
}

impl Accelerator {
    /// The scan through the symbols for which `loops` holds, if it is likely to pay.
    pub fn new(alphabet: &Alphabet, loops: &[bool]) -> Option<Accelerator> {
        let (in_bytes, in_strings) = alphabet.all_wide(|symbol| loops[symbol as usize]);
        let wide_exits = [in_bytes, in_strings].map(|loops| if loops { 0 } else { 0x80 });
        let mut exits = [0u8; 16];
        for (byte, _) in alphabet.ascii().filter(|&(_, symbol)| !loops[symbol as usize]) {
            add_to_set(&mut exits, byte);
        }
        let accelerator = Accelerator { exits, wide_exits };
        // Where other letters loop too but cannot be skipped, each space would start a scan in vain.
        let is_interrupted = !in_strings && loops[alphabet.of_letter_beyond_ascii() as usize];
        let pays = 0x80 - accelerator.ascii_exit_count() >= MIN_LOOPING_BYTES;
        (pays && !is_interrupted).then_some(accelerator)
    }

    /// How many ASCII bytes leave the loop.
    pub fn ascii_exit_count(&self) -> u32 {
        u128::from_le_bytes(self.exits).count_ones()
    }

    /// The first position from `at` whose unit may leave the loop, or else `end`.
    #[inline(always)]
    pub fn skip(&self, haystack: &Haystack, at: usize, end: usize) -> usize {
        self.skip_also(haystack, at, end, |_, _| Vector::splat(0))
    }

    /// `also_stays` is given a position and its 16 bytes, and sets the lanes of others to pass.
    #[inline(always)]
    pub fn skip_also(
        &self,
        haystack: &Haystack,
        mut at: usize,
        end: usize,
        also_stays: impl Fn(usize, Vector) -> Vector,
    ) -> usize {
        let exits = Vector::from_bytes(&self.exits);
        let wide_exits = Vector::splat(self.wide_exits[usize::from(haystack.is_from_string())]);
        let end = end.min(haystack.bytes().len());
        while at < end {
            // SAFETY: `at` is inside the haystack.
            let bytes = unsafe { haystack.load(at) };
            let stays = bytes.is_outside(exits).and_not(bytes & wide_exits) | also_stays(at, bytes);
            let lanes = stays.high_bits();
            if lanes != 0xFFFF {
                return end.min(at + lanes.trailing_ones() as usize);
            }
            at += 16;
        }
        end
    }
}
