//! Walks the UTF-16 DFA's table plainly, so that its construction is held to the reference matcher too. The binding has the
//! real walk, which the tests in TypeScript check.

use crate::search::Found;
use linrex::analysis::probes;
use linrex::dfa::{Entry, NEW_THREAD, Utf16Table};
use linrex::meta::Regex;
use linrex::nfa::apply_save;
use linrex::search::{Match, UNSET};

#[derive(Debug, PartialEq)]
pub struct GivesWay;

/// The first match from the byte `start` on, in byte offsets.
pub fn walk(
    regex: &mut Regex,
    text: &str,
    start: usize,
    anchored: bool,
) -> Result<Option<Found>, GivesWay> {
    let mut slots = vec![UNSET; regex.program().slot_count];
    let table = regex.utf16_table(None).ok_or(GivesWay)?;
    let (starts, groups_ahead) =
        (if anchored { table.anchored_starts } else { 0 }, table.groups_ahead.to_vec());
    let mut walk = Walk { regex, text };
    let Some(found) = walk.scan(starts, start, &mut slots)? else { return Ok(None) };
    for [pattern, slot, starts] in groups_ahead {
        if pattern == found.pattern
            && let [note, UNSET, ..] = &mut slots[slot as usize..]
            && *note != UNSET
        {
            let at = std::mem::replace(note, UNSET) as usize;
            walk.scan(starts, at, &mut slots)?.expect("the look-ahead held here");
        }
    }
    Ok(Some((found, slots)))
}

/// Whether every probe lets a match that begins at the byte `start` pass.
pub fn passes_probes(regex: &Regex, text: &str, start: usize) -> bool {
    let units: Vec<u16> = text[start..].encode_utf16().collect();
    probes(&regex.program().trees).iter().all(|probe| {
        let at = probe.offset as isize + if probe.offset < 0 { units.len() as isize } else { 0 };
        units.get(at as usize).is_some_and(|&unit| unit >= 0x80 || probe.ascii >> unit & 1 != 0)
    })
}

struct Walk<'a> {
    regex: &'a mut Regex,
    text: &'a str,
}

impl Walk<'_> {
    fn table(&mut self) -> Utf16Table<'_> {
        self.regex.utf16_table(None).expect("it had one before")
    }

    fn symbol(&mut self, c: Option<char>) -> Result<u32, GivesWay> {
        let alphabet = self.table().alphabet;
        match c.map(u32::from) {
            None => Ok(alphabet.edge()),
            Some(c @ ..0x100) => Ok(alphabet.latin1()[c as usize]),
            Some(c @ ..0x1_0000) => Ok(alphabet.of_code_point(c)),
            Some(_) => Err(GivesWay),
        }
    }

    /// The flags of a transition, the next row, and the note.
    fn step(&mut self, row: u32, symbol: u32) -> Result<(u32, u32, u32), GivesWay> {
        let cell = row + symbol;
        let is_unknown = self.table().cells[cell as usize] == Entry::UNKNOWN.flags();
        let table = self.regex.utf16_table(is_unknown.then_some(cell)).ok_or(GivesWay)?;
        let [entry, note] = [cell, cell + table.to_note].map(|at| table.cells[at as usize]);
        if entry == Entry::GIVING_WAY.flags() {
            return Err(GivesWay);
        }
        Ok((entry, entry >> Entry::CELL_SHIFT, note))
    }

    fn scan(
        &mut self,
        starts: u32,
        start: usize,
        slots: &mut [u32],
    ) -> Result<Option<Match>, GivesWay> {
        let behind = self.text[..start].chars().next_back().filter(|_| self.table().looks_behind);
        let behind = self.symbol(behind)?;
        let (mut at, mut row) = (start, self.step(starts, behind)?.1);
        let (mut log, mut matched) = (Vec::new(), None);
        loop {
            let c = self.text[at..].chars().next();
            let symbol = self.symbol(c)?;
            let (flags, next, note) = self.step(row, symbol)?;
            if flags & Entry::PENDING != 0 {
                let matches = self.scan(note, at, &mut slots.to_vec())?.is_some();
                row = self.step(next, matches.into())?.1;
                continue;
            }
            if flags & Entry::MATCH != 0 {
                matched = Some((at, note as usize, log.len()));
            }
            if flags & Entry::STOP != 0 {
                break;
            } else if flags & Entry::MOVES != 0 {
                log.push((at, note as usize));
            }
            (row, at) = (next, at + c.map_or(0, char::len_utf8));
        }
        let Some((end, record, logged)) = matched else { return Ok(None) };
        let lists = self.table().lists;
        let (mut thread, mut path) = (lists[record + 1], vec![(end, lists[record + 2])]);
        for &(at, record) in log[..logged].iter().rev() {
            if thread != NEW_THREAD {
                let link = record + 3 + 2 * thread as usize;
                thread = lists[link];
                path.push((at, lists[link + 1]));
            }
        }
        for &(at, place) in path.iter().rev() {
            let saves = lists[place as usize..].iter().take_while(|&&save| save != u32::MAX);
            saves.for_each(|&save| apply_save(slots, save, at));
        }
        let start = if thread == NEW_THREAD { path[path.len() - 1].0 } else { start };
        Ok(Some(Match { start, end, pattern: lists[record] }))
    }
}
