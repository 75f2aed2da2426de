//! `[[:alpha:]]` and its kin in POSIX: ASCII, or what a UTF-8 locale of glibc makes of them.

use super::{ErrorKind, Flags, Parser};
use crate::charset::Class;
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

/// Each class as steps from left to right, which add, remove or keep only their operand: a Unicode
/// property if it has a capital, and else `glue`, `tab` or a class from this list.
/// The digits are absent, being ASCII in every locale.
const RECIPES: [(&str, &str); 10] = [
    ("alnum", "+Alpha +Nd"),
    // POSIX bars the digits of other scripts from `digit`, so they count as letters.
    ("alpha", "+Nd -ASCII +Alpha"),
    ("upper", "+Upper +Lt"),
    // The title-case letters of Latin, such as `ǅ`, have an upper case too.
    ("lower", "+Lt &Latn +Lower"),
    ("space", "+WSpace -glue"),
    ("blank", "+Zs -glue +tab"),
    ("cntrl", "+Cc +Zl +Zp"),
    ("print", "+Assigned -Cs -cntrl"),
    ("graph", "+print -space"),
    ("punct", "+graph -alnum"),
];

/// The next-line control, and the spaces that do not break a line.
const GLUE: &[(u32, u32)] = &[(0x85, 0x85), (0xA0, 0xA0), (0x2007, 0x2007), (0x202F, 0x202F)];

fn unicode_class(name: &[u8]) -> Option<Class> {
    let (_, recipe) = RECIPES.iter().find(|(known, _)| known.as_bytes() == name)?;
    let mut class = Class::default();
    for step in recipe.as_bytes().split(|&byte| byte == b' ') {
        let (sign, name) = step.split_first()?;
        let operand = match name {
            b"glue" => Class::from_canonical(GLUE.to_vec()),
            b"tab" => Class::of(0x09),
            [b'a'..=b'z', ..] => unicode_class(name)?,
            _ => unicode::by_name(name).ok()?.class(),
        };
        class = match sign {
            b'+' => class.union(&operand),
            b'-' => class.subtract(&operand),
            _ => class.intersect(&operand),
        };
    }
    Some(class)
}
