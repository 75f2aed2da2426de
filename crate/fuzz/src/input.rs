//! Reads choices from the fuzzer's bytes. Past their end every byte is zero, the plainest choice.

pub struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn bits(&mut self) -> [bool; 8] {
        let byte = self.byte();
        std::array::from_fn(|bit| byte >> bit & 1 != 0)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.byte()) % choices.len()]
    }

    /// The bytes up to the next `0xFF`.
    pub fn section(&mut self) -> &'a [u8] {
        let len = self.0.iter().position(|&byte| byte == 0xFF).unwrap_or(self.0.len());
        let section = &self.0[..len];
        self.0 = self.0.get(len + 1..).unwrap_or_default();
        section
    }
}

/// Spreads a few bytes over a long text.
pub struct Random(pub u32);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((u64::from(self.0) * limit as u64) >> 32) as usize
    }
}

/// Prints the case that the bytes stand for, if `LINREX_FUZZ_SHOW` is set.
pub fn show(case: &dyn std::fmt::Debug) {
    static IS_ASKED: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| std::env::var_os("LINREX_FUZZ_SHOW").is_some());
    if *IS_ASKED {
        eprintln!("{case:#?}");
    }
}
