//! A first look at the whole pattern, for its groups alone.
//!
//! What an escape means depends on groups that may come later: `\1(a)` has a back-reference, while
//! `\1a` has the character U+0001. Faults of syntax are left for the parser to find.

use super::escape::unicode_escape;
use super::{Cursor, Error, ErrorKind};
use crate::base::sort::sort;
use crate::syntax::limits::Budget;
use crate::syntax::trie::Trie;
use crate::unicode;
use alloc::{string::String, vec::Vec};

#[derive(Default)]
pub struct Outline {
    /// The offset of each capturing group's `(`, group 1 first.
    pub openings: Vec<usize>,
    pub names: Trie,
    /// The number of a name and a group that has it, sorted.
    named: Vec<(u32, u32)>,
}

impl Outline {
    #[inline(never)]
    pub fn of(mut cursor: Cursor, has_sets: bool, budget: &mut Budget) -> Result<Outline, Error> {
        let mut outline = Outline::default();
        let mut brackets = 0_usize;
        while let Some(byte) = cursor.peek() {
            let start = cursor.offset();
            cursor.next();
            match byte {
                b'\\' => _ = cursor.next(),
                b'[' if has_sets || brackets == 0 => brackets += 1,
                b']' => brackets = brackets.saturating_sub(1),
                b'(' if brackets == 0 => {
                    let added = outline.add_group(cursor, start, budget);
                    added.map_err(|kind| cursor.error(kind, start))?;
                }
                _ => {}
            }
        }
        sort(&mut outline.named);
        Ok(outline)
    }

    pub fn has_names(&self) -> bool {
        !self.named.is_empty()
    }

    /// The groups with this name, in order, each as the second of a pair.
    pub fn groups_named(&self, name: u32) -> &[(u32, u32)] {
        let rest = &self.named[self.named.partition_point(|entry| entry.0 < name)..];
        &rest[..rest.partition_point(|entry| entry.0 == name)]
    }

    pub fn opening_of(&self, group: u32) -> usize {
        self.openings[group as usize - 1]
    }

    fn add_group(
        &mut self,
        mut cursor: Cursor,
        start: usize,
        budget: &mut Budget,
    ) -> Result<(), ErrorKind> {
        if cursor.eat("?") {
            if !cursor.eat("<") || matches!(cursor.peek(), Some(b'=' | b'!')) {
                return Ok(());
            }
            let name = group_name(&mut cursor).unwrap_or_default();
            let number = self.names.number_of(name.as_bytes(), budget)?;
            self.named.push((number, self.openings.len() as u32 + 1));
        }
        self.openings.push(start);
        budget.charge(size_of::<usize>() + size_of::<(u32, u32)>())
    }
}

/// Reads `name>`. A name is an identifier, and may have `\u` escapes whatever the flags.
pub fn group_name(cursor: &mut Cursor) -> Result<String, ErrorKind> {
    let mut name = String::new();
    while name.is_empty() || !cursor.eat(">") {
        let c = if cursor.eat("\\u") {
            unicode_escape(cursor).ok_or(ErrorKind::InvalidUnicodeEscape)?
        } else {
            cursor.next().ok_or(ErrorKind::UnclosedGroupName)?
        };
        let is_allowed = match u8::try_from(c) {
            Ok(b'0'..=b'9') => !name.is_empty(),
            Ok(byte @ 0..0x80) => byte.is_ascii_alphabetic() || matches!(byte, b'$' | b'_'),
            _ if name.is_empty() => unicode::ID_START.contains(c),
            _ => unicode::ID_CONTINUE.contains(c),
        };
        name.push(char::from_u32(c).filter(|_| is_allowed).ok_or(ErrorKind::InvalidIdentifier)?);
    }
    Ok(name)
}
