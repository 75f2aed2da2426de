//! Keeps atomic groups within bounds that end before the haystack does.
//!
//! `a++` takes the `aa` of `aaa` if the bounds end there. But its guard is a look-ahead, which would see the third
//! `a`. So such searches go to a second compilation of the pattern, whose guards stop at a **fence**. Those are slower,
//! since none can be read from the next character alone.

use super::Regex;
use crate::input::Haystack;
use alloc::boxed::Box;

impl Regex {
    /// The regex for a caller whose bounds end at `end`. `None` if it does not fit in memory.
    #[inline(always)]
    pub fn ending_at(&mut self, haystack: &Haystack, end: usize) -> Option<&mut Regex> {
        if self.program.has_guards && end < haystack.bytes().len() {
            self.fenced_at(end)
        } else {
            Some(self)
        }
    }

    #[cold]
    pub(super) fn fenced_at(&mut self, end: usize) -> Option<&mut Regex> {
        if self.fenced.is_none() {
            self.fenced =
                Some(Box::new(Regex::with_meter(self.program.fenced()?, self.meter.clone())));
        }
        let fenced = self.fenced.as_deref_mut()?;
        fenced.set_fence(end);
        Some(fenced)
    }

    pub(super) fn set_fence(&mut self, fence: usize) {
        if core::mem::replace(&mut self.cache.look_arounds.fence, fence) != fence {
            self.cache.forget_text();
            self.each_helper(&mut |helper| helper.set_fence(fence));
        }
    }
}
