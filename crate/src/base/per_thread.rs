//! `thread_local!`, which on Wasm must do without `std`.

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use std::{thread::LocalKey, thread_local};
#[cfg(target_arch = "wasm32")]
pub(crate) use wasm::{LocalKey, thread_local};

#[cfg(target_arch = "wasm32")]
mod wasm {
    use core::cell::LazyCell;

    pub(crate) struct LocalKey<T>(pub(crate) LazyCell<T>);

    // SAFETY: without atomics, a module's memory cannot be shared with another thread.
    #[cfg(not(target_feature = "atomics"))]
    unsafe impl<T> Sync for LocalKey<T> {}

    impl<T> LocalKey<T> {
        #[inline(always)]
        pub(crate) fn with<R>(&self, read: impl FnOnce(&T) -> R) -> R {
            read(&self.0)
        }
    }

    macro_rules! lazy_statics {
        ($($(#[$doc:meta])* $seen:vis static $name:ident: $type:ty = $value:expr;)*) => {$(
            $(#[$doc])*
            $seen static $name: $crate::base::per_thread::LocalKey<$type> =
                $crate::base::per_thread::LocalKey(core::cell::LazyCell::new(|| $value));
        )*};
    }

    pub(crate) use lazy_statics as thread_local;
}
