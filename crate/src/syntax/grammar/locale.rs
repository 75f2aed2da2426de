//! `[[:alpha:]]` and its kin in POSIX: ASCII, or what a UTF-8 locale of glibc makes of them.

use super::{Class, ErrorKind, Flags, Parser};
use crate::syntax::ascii;
use crate::unicode;

impl Parser<'_> {
    /// The class of this name, folded. Each is worked out once, however often a pattern names it.
    pub(super) fn locale_class(&mut self, name: &[u8]) -> Result<Class, ErrorKind> {
        let name: &[u8] = match name {
            b"ascii" | b"word" => return Err(ErrorKind::UnknownClassName),
            // Ignoring case, grep lets in even the letters that have none.
            b"upper" | b"lower" if self.flags().has(Flags::CASELESS) => b"alpha",
            _ => name,
        };
        let index = ascii::position(name).ok_or(ErrorKind::UnknownClassName)?;
        let flags = self.flags();
        let class = self.locale_classes[index].get_or_insert_with(|| {
            let wide = if flags.has(Flags::UNICODE) { unicode_class(name) } else { None };
            flags.fold(wide.unwrap_or_else(|| ascii::NAMED[index].1.class()))
        });
        Ok(class.clone())
    }
}

/// `None` for the digits, which are ASCII in every locale.
fn unicode_class(name: &[u8]) -> Option<Class> {
    let set = |name: &[u8]| unicode::by_name(name).ok().map(unicode::Set::class);
    let of = |ranges: &[(u32, u32)]| Class::from_canonical(ranges.to_vec());
    Some(match name {
        b"alnum" => set(b"alpha")?.union(&set(b"nd")?),
        // POSIX bars the other scripts' digits from `digit`, so they count as letters.
        b"alpha" => unicode_class(b"alnum")?.subtract(&ascii::DIGIT.class()),
        b"upper" => set(b"upper")?.union(&set(b"lt")?),
        b"lower" => set(b"lower")?.union(&set(b"lt")?.intersect(&of(LATIN_DIGRAPHS))),
        b"space" => set(b"wspace")?.subtract(&of(NOT_SEPARATORS)),
        b"blank" => set(b"zs")?.subtract(&of(NOT_SEPARATORS)).union(&of(&[(0x09, 0x09)])),
        b"cntrl" => set(b"cc")?.union(&of(&[(0x2028, 0x2029)])),
        b"print" => set(b"assigned")?.subtract(&set(b"cs")?).subtract(&unicode_class(b"cntrl")?),
        b"graph" => unicode_class(b"print")?.subtract(&unicode_class(b"space")?),
        b"punct" => unicode_class(b"graph")?.subtract(&unicode_class(b"alnum")?),
        _ => return None,
    })
}

/// The next-line control, and the spaces that do not break a line.
const NOT_SEPARATORS: &[(u32, u32)] =
    &[(0x85, 0x85), (0xA0, 0xA0), (0x2007, 0x2007), (0x202F, 0x202F)];

/// The title-case letters here, such as `ǅ`, have an upper case too.
const LATIN_DIGRAPHS: &[(u32, u32)] = &[(0x1C5, 0x1F2)];
