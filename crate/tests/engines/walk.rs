//! Walks the UTF-16 DFA plainly, so that its construction is held to the reference matcher too. The binding has the
//! real walk, which the tests in TypeScript check.

use crate::search::Found;
use linrex::analysis::probes;
use linrex::dfa::{NEW_THREAD, Transition, TransitionFlags as Flags, Utf16Dfa};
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
    let groups_ahead = regex.utf16_dfa().ok_or(GivesWay)?.groups_ahead.clone();
    let starts = if anchored { Utf16Dfa::ANCHORED_START } else { Utf16Dfa::START };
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
    fn dfa(&mut self) -> &Utf16Dfa {
        self.regex.utf16_dfa().expect("it had one before")
    }

    fn symbol(&mut self, c: Option<char>) -> Result<u32, GivesWay> {
        let alphabet = &self.dfa().alphabet;
        match c.map(u32::from) {
            None => Ok(alphabet.edge()),
            Some(c @ ..0x100) => Ok(alphabet.latin1()[c as usize]),
            Some(c @ ..0x1_0000) => Ok(alphabet.of_code_point(c)),
            Some(_) => Err(GivesWay),
        }
    }

    fn step(&mut self, state: u32, symbol: u32) -> Result<Transition, GivesWay> {
        let transition = self.regex.utf16_transition(state, symbol);
        if transition.flags.contains(Flags::GIVES_WAY) { Err(GivesWay) } else { Ok(transition) }
    }

    fn scan(
        &mut self,
        starts: u32,
        start: usize,
        slots: &mut [u32],
    ) -> Result<Option<Match>, GivesWay> {
        let behind = self.text[..start].chars().next_back().filter(|_| self.dfa().looks_behind);
        let behind = self.symbol(behind)?;
        let first = self.step(starts, behind)?.next;
        self.run(first, start, slots)
    }

    fn run(
        &mut self,
        first: u32,
        start: usize,
        slots: &mut [u32],
    ) -> Result<Option<Match>, GivesWay> {
        let (mut at, mut state) = (start, first);
        let (mut log, mut matched) = (Vec::new(), None);
        loop {
            let c = self.text[at..].chars().next();
            let symbol = self.symbol(c)?;
            let Transition { flags, next, note } = self.step(state, symbol)?;
            if flags.contains(Flags::ASKS) {
                let matches = self.run(note, at, &mut slots.to_vec())?.is_some();
                state = self.step(next, matches.into())?.next;
                continue;
            }
            if flags.contains(Flags::SKIPS) {
                at = self.text[at..].find(note as u8 as char).map_or(self.text.len(), |it| at + it);
                continue;
            }
            if flags.contains(Flags::MAY_END) {
                matched = Some((at, note as usize, log.len()));
            }
            if flags.contains(Flags::STOP) {
                break;
            } else if flags.contains(Flags::LOGGED) {
                log.push((at, note as usize));
            }
            (state, at) = (next, at + c.map_or(0, char::len_utf8));
        }
        let Some((end, record, logged)) = matched else { return Ok(None) };
        let lists = self.dfa().lists();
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
