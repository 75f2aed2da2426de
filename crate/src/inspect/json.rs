//! Writes JSON, one value a line, as ts/inspect/document.ts reads it.
//!
//! `{"$":3}` stands for the value of line 3, and the last line is the result. So a thousand `\w`
//! share one list of ranges, and a deep tree needs no recursion to write or to read.

use crate::base::interner::Interner;
use crate::charset::Class;
use alloc::{string::String, string::ToString, vec::Vec};
use core::fmt::{Display, Write};

/// An object, of values that are JSON already.
macro_rules! object {
    ($($key:literal: $value:expr),+ $(,)?) => {
        $crate::inspect::json::with_fields("{}".into(), &[$(($key, &$value)),+])
    };
}

/// The same, added to the fields of another.
macro_rules! extend {
    ($object:expr, $($key:literal: $value:expr),+ $(,)?) => {
        $crate::inspect::json::with_fields($object, &[$(($key, &$value)),+])
    };
}

pub(super) use {extend, object};

#[derive(Default)]
pub struct Document {
    text: String,
    lines: usize,
    classes: Interner,
    /// What stands for each of those.
    links: Vec<String>,
}

impl Document {
    /// Writes a line, and returns what stands for its value.
    pub fn link(&mut self, value: &str) -> String {
        self.text.extend([value, "\n"]);
        self.lines += 1;
        object!("$": self.lines - 1)
    }

    pub fn ranges(&mut self, class: &Class) -> String {
        let index = intern_class(&mut self.classes, class);
        if index == self.links.len() {
            let link = self.link(&list(class.ranges().iter().map(|&(a, b)| list([a, b]))));
            self.links.push(link);
        }
        self.links[index].clone()
    }

    pub fn finish(self, result: &str) -> String {
        self.text + result
    }
}

pub fn intern_class(classes: &mut Interner, class: &Class) -> usize {
    let words: Vec<u32> = class.ranges().iter().flat_map(|&(first, last)| [first, last]).collect();
    classes.intern(&words) as usize
}

pub fn with_fields(mut object: String, fields: &[(&str, &dyn Display)]) -> String {
    object.pop();
    for (key, value) in fields {
        let comma = if object.len() > 1 { "," } else { "" };
        _ = write!(object, "{comma}\"{key}\":{value}");
    }
    object + "}"
}

pub fn list(items: impl IntoIterator<Item: Display>) -> String {
    let mut text = String::from("[");
    for item in items {
        _ = write!(text, "{}{item}", if text.len() > 1 { "," } else { "" });
    }
    text + "]"
}

pub fn nullable(value: Option<impl Display>) -> String {
    value.map_or("null".into(), |value| value.to_string())
}

pub fn string(text: &str) -> String {
    string_of(text.chars().map(u32::from))
}

/// The code points may be surrogates.
pub fn string_of(chars: impl Iterator<Item = u32>) -> String {
    let mut text = String::from("\"");
    for c in chars {
        match char::from_u32(c).filter(|c| !matches!(c, '\0'..' ' | '"' | '\\')) {
            Some(plain) => text.push(plain),
            None => _ = write!(text, "\\u{c:04x}"),
        }
    }
    text + "\""
}

/// An object with only its `type`.
pub fn typed(name: &str) -> String {
    object!("type": string(name))
}
