//! Rewrites a tree to ignore diacritics. The result is an ordinary tree, which every engine can run.
//!
//! `ab` becomes `[aàá…]M*[bḃ…]M*`, where `M` is the class of diacritic marks. A class takes the characters
//! whose base it has, which gives the same before and after negation. So the parser need only
//! add the bases of the characters that a pattern spells, as it adds their other cases.
//!
//! No class keeps a mark, so a mark is only ever matched along with the character before it.

use super::limits::Budget;
use super::{
    Around, BackReference, ErrorKind, Kind, Options, Parsed, Repeat, RepeatRule, Tree, ascii,
};
use crate::charset::Class;
use crate::input::{Look, LookSet, Side};
use crate::unicode::{self, Words, diacritics};
use alloc::vec::Vec;

/// Enough for the letters of an alphabet.
const KNOWN_CLASSES: usize = 128;
/// No character or assertion becomes more nodes than this, apart from those with several parts.
const NODES_PER_ATOM: usize = 4;

struct Rewriter {
    budget: Budget,
    words: Words,
    /// Classes that were met, each with the characters that are based in it.
    known: Vec<(Class, Class)>,
}

#[inline(never)]
pub(super) fn ignore_diacritics(parsed: Parsed, options: &Options) -> Result<Parsed, ErrorKind> {
    let (budget, words) = (Budget::new(parsed.bytes_left), options.dialect.words());
    let (mut rewriter, mut outcome) = (Rewriter { budget, words, known: Vec::new() }, Ok(()));
    let mut tree = parsed.tree.rewrite(&mut |tree, children| {
        outcome.and_then(|()| rewriter.node(tree, children)).unwrap_or_else(|kind| {
            outcome = Err(kind);
            Tree::empty()
        })
    });
    // An empty match must not part a letter from its marks.
    if parsed.tree.properties().min_bytes == 0 {
        tree = tree.then(after_marks(Tree::empty()));
    }
    outcome.map(|()| Parsed { tree, bytes_left: rewriter.budget.bytes_left(), ..parsed })
}

impl Rewriter {
    fn node(&mut self, tree: &Tree, children: Vec<Tree>) -> Result<Tree, ErrorKind> {
        Ok(match tree.kind() {
            Kind::Literal(chars) => {
                let mut letters = Vec::new();
                for c in composed(chars) {
                    letters.push(self.character(c)?);
                }
                Tree::concat(letters)
            }
            Kind::Class(class) => self.with_marks(class)?,
            Kind::BackReference(exact) => Tree::back_reference(BackReference {
                ignores_diacritics: true,
                max_chars: None,
                ..exact.clone()
            }),
            Kind::Look(look) => self.look(*look)?,
            Kind::Around(around, body) => match one_class(body) {
                // It has the marks, and all that bears them, as that of ECMAScript's `^` has.
                Some(class) if around.behind && is_within(&unicode::WORD.class(), &class) => {
                    tree.clone()
                }
                Some(class) if !around.behind => {
                    after_marks(Tree::around(*around, Tree::class(self.based_in(&class)?)))
                }
                _ => after_marks(tree.with_children(children)),
            },
            _ => tree.with_children(children),
        })
    }

    /// `c`, whole or as its parts.
    fn character(&mut self, c: u32) -> Result<Tree, ErrorKind> {
        let whole = self.with_marks(&Class::of(c))?;
        let Some([first, second]) = diacritics::parts_of(c) else { return Ok(whole) };
        let parts = self.character(first)?.then(self.character(second)?);
        Ok(whole.or(parts))
    }

    /// One character that is based in `class`, and its marks.
    fn with_marks(&mut self, class: &Class) -> Result<Tree, ErrorKind> {
        let marks = diacritics::marks();
        let mut character = Tree::class(self.based_in(class)?);
        // A mark that begins a line belongs to no character, and `.*` must still pass it.
        if is_within(&marks, class) {
            let stray = Tree::look(Look::LineStart).then(Tree::class(marks.clone()));
            character = character.or(stray);
        }
        let any_number = Repeat { min: 0, max: None, greedy: true, rule: RepeatRule::Thompson };
        Ok(character.then(Tree::repeat(any_number, Tree::class(marks))))
    }

    fn based_in(&mut self, class: &Class) -> Result<Class, ErrorKind> {
        self.budget.charge(NODES_PER_ATOM * Tree::BYTES)?;
        if let Some((_, known)) = self.known.iter().find(|(known, _)| known == class) {
            return Ok(known.clone());
        }
        if self.known.len() == KNOWN_CLASSES {
            self.known.clear();
        }
        let based = self.budget.keep(diacritics::based_in(class))?;
        self.known.push((class.clone(), based.clone()));
        Ok(based)
    }

    /// Where the word characters lack `é` or the marks, a word's edge becomes a choice of look-arounds.
    fn look(&mut self, look: Look) -> Result<Tree, ErrorKind> {
        let side = |is_word| Side(if is_word { Side::ASCII_WORD | Side::UNICODE_WORD } else { 0 });
        let words = match self.words {
            _ if LookSet::ASCII_WORD.contains(look) => ascii::WORD.class(),
            Words::Glibc if LookSet::UNICODE_WORD.contains(look) => self.words.set().class(),
            _ if look.holds(side(true), side(true)) => return Ok(after_marks(Tree::look(look))),
            _ => return Ok(Tree::look(look)),
        };
        let words = self.based_in(&words)?.union(&diacritics::marks());
        let words = Tree::class(self.budget.keep(words)?);
        let mut cases = Vec::new();
        for (before, after) in [(false, false), (false, true), (true, false), (true, true)] {
            if look.holds(side(before), side(after)) {
                self.budget.charge(NODES_PER_ATOM * Tree::BYTES)?;
                cases.push(
                    Tree::around(Around { behind: true, ..Around::ahead(!before) }, words.clone())
                        .then(Tree::around(Around::ahead(!after), words.clone())),
                );
            }
        }
        Ok(after_marks(Tree::alternate(cases)))
    }
}

/// Keeps `M*` from giving a mark back for `assertion` to hold: `e\B` must fail on `e\u{301}`.
fn after_marks(assertion: Tree) -> Tree {
    let no_mark = Tree::around(Around::ahead(true), Tree::class(diacritics::marks()));
    no_mark.or(Tree::look(Look::LineStart)).then(assertion)
}

/// `chars`, with the parts of a character put together.
fn composed(chars: &[u32]) -> Vec<u32> {
    let mut composed: Vec<u32> = Vec::with_capacity(chars.len());
    for &c in chars {
        if let Some(last) = composed.last_mut()
            && let Some(composite) = diacritics::composite_of([*last, c])
        {
            *last = composite;
        } else {
            composed.push(c);
        }
    }
    composed
}

/// The characters of a tree that matches exactly one, however that is spelt.
fn one_class(tree: &Tree) -> Option<Class> {
    let has_parts =
        matches!(tree.kind(), Kind::Literal(chars) if diacritics::parts_of(chars[0]).is_some());
    tree.as_class().filter(|_| tree.properties().utf8 && !has_parts)
}

fn is_within(inner: &Class, outer: &Class) -> bool {
    inner.ranges().iter().all(|&(first, last)| outer.covers(first, last))
}
