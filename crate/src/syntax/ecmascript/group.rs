//! What can follow `(`: a capturing group, a look-around, or a group with modifiers, `(?i-s:...)`.

use super::outline::group_name;
use super::{Around, Error, ErrorKind, Flags, Parser};
use crate::syntax::constructs::Enclosure;

/// An open group, or the whole pattern. Positions are offsets into the pattern.
#[derive(Default)]
pub struct Level {
    /// Just after its `(`.
    content: usize,
    /// Where its current branch begins.
    branch: usize,
    around: Option<Around>,
    /// It is a look-behind, or lies within one.
    in_behind: bool,
}

impl Parser<'_> {
    /// Reads on from the `(` at `start`.
    #[inline(never)]
    pub(super) fn group_opening(&mut self, start: usize) -> Result<(), Error> {
        let at_parenthesis = |kind: ErrorKind| kind.at(start..start + 1);
        let mut flags = self.builder.flags;
        let mut around = None;
        let enclosure = if !self.cursor.eat("?") {
            Enclosure::Capture(self.builder.add_capture(None).map_err(at_parenthesis)?)
        } else {
            let behind = self.cursor.eat("<");
            let negated = self.cursor.eat("!");
            if negated || self.cursor.eat("=") {
                Enclosure::Around(*around.insert(Around { behind, ..Around::ahead(negated) }))
            } else if behind {
                let name = self.cursor.offset();
                Enclosure::Capture(
                    self.named_capture().map_err(|kind| self.cursor.error(kind, name))?,
                )
            } else {
                flags = self.modified_flags()?;
                Enclosure::Plain
            }
        };
        self.builder.open(enclosure, start..start + 1).map_err(at_parenthesis)?;
        self.builder.flags = flags;
        let in_behind = self.in_behind() || around.is_some_and(|around| around.behind);
        self.levels.push(Level { content: start + 1, branch: start + 1, around, in_behind });
        Ok(())
    }

    pub(super) fn close_group(&mut self) -> Result<(), ErrorKind> {
        self.builder.close_group()?;
        // Only Annex B lets an assertion be repeated, and only a look-ahead.
        let around = self.levels.pop().and_then(|level| level.around);
        if around.is_some_and(|around| around.behind || self.is_strict) {
            self.builder.forbid_repeat();
        }
        Ok(())
    }

    pub(super) fn next_branch(&mut self) -> Result<(), ErrorKind> {
        if let Some(level) = self.levels.last_mut() {
            level.branch = self.cursor.offset();
        }
        self.builder.next_branch()
    }

    pub(super) fn in_behind(&self) -> bool {
        self.levels.last().is_some_and(|level| level.in_behind)
    }

    /// Whether the earlier group at `opening` is closed, and not in a rival branch to this one.
    pub(super) fn may_have_matched(&self, opening: usize) -> bool {
        let inner = self.levels.partition_point(|level| level.content <= opening);
        let is_open = self.levels.get(inner).is_some_and(|level| level.content == opening + 1);
        !is_open && !self.is_in_rival_branch(opening)
    }

    fn is_in_rival_branch(&self, opening: usize) -> bool {
        let common = self.levels.iter().rfind(|level| level.content <= opening);
        common.is_some_and(|level| opening < level.branch)
    }

    /// Reads `name>`, and gives the number of the group.
    fn named_capture(&mut self) -> Result<u32, ErrorKind> {
        let name = group_name(&mut self.cursor)?;
        let number = self.outline.names.number_of(name.as_bytes(), &mut self.builder.budget)?;
        let index = self.builder.add_capture(None)?;
        // A rival of the last group with this name is a rival of all its rivals before it.
        let namesakes = self.outline.groups_named(number);
        if let Some(&(_, last)) =
            namesakes[..namesakes.partition_point(|entry| entry.1 < index)].last()
            && !self.is_in_rival_branch(self.outline.opening_of(last))
        {
            return Err(ErrorKind::DuplicateGroupName);
        }
        self.builder.name_capture(index, name)?;
        Ok(index)
    }

    /// Reads `is-m:` and the like.
    fn modified_flags(&mut self) -> Result<Flags, Error> {
        let mut flags = self.builder.flags;
        let (mut seen, mut on) = (Flags::empty(), true);
        while (seen.is_empty() && !on) || !self.cursor.eat(":") {
            let flag = match self.cursor.peek() {
                Some(b'i') => Flags::CASELESS,
                Some(b'm') => Flags::MULTI_LINE,
                Some(b's') => Flags::DOT_ALL,
                Some(b'-') if on => Flags::empty(),
                _ => return Err(self.cursor.error_ahead(ErrorKind::UnknownGroup)),
            };
            if seen.intersects(flag) {
                return Err(self.cursor.error_ahead(ErrorKind::DuplicateFlag));
            }
            seen |= flag;
            on &= !flag.is_empty();
            flags.set(flag, on);
            self.cursor.next();
        }
        Ok(flags)
    }
}
