//! Declares records and enums in a way that the TypeScript can be written from.

use core::fmt::Debug;

/// In a word, for a number that is absent or has no bound.
pub const NONE: u32 = u32::MAX;

/// A struct of words.
pub trait Layout {
    /// The name of each, in order.
    const FIELDS: &[&str];
}

/// An enum that travels as the index of its variant.
pub trait Numbered: Copy + Debug + 'static {
    /// In the order in which they are declared, so that `as u32` gives the index.
    const ALL: &[Self];

    /// The variant with this index.
    #[inline(always)]
    fn from_word(word: u32) -> Self {
        Self::ALL[word as usize]
    }
}

macro_rules! record {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[repr(C)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: u32,)*
        }

        impl $crate::record::Layout for $name {
            const FIELDS: &[&str] = &[$(stringify!($field)),*];
        }

        impl $name {
            /// How many words it has.
            pub const WORDS: usize = size_of::<$name>() / 4;
            /// All of its words are zero.
            pub const ZERO: $name = $name { $($field: 0),* };

            /// Reads it from the front of `words`.
            #[inline(always)]
            pub fn read(words: &[u32]) -> $name {
                let [$($field),*] = *words.first_chunk().expect("the binding writes whole records");
                $name { $($field),* }
            }

            /// Its words.
            #[inline(always)]
            pub fn words(self) -> [u32; $name::WORDS] {
                [$(self.$field),*]
            }
        }
    };
}

macro_rules! numbered {
    ($name:ident: $($variant:ident),*) => {
        impl $crate::record::Numbered for $name {
            const ALL: &[$name] = &[$($name::$variant),*];
        }

        // This fails to compile if a variant is missing or out of order.
        const _: () = {
            let mut index = 0;
            $(
                assert!($name::$variant as usize == index);
                index += 1;
            )*
            match <$name as $crate::record::Numbered>::ALL[index - 1] { $($name::$variant)|* => {} }
        };
    };
}

pub(crate) use {numbered, record};
