//! Builds every state of the forward DFA that valid text can reach, and joins its transitions into
//! edges.

use super::json::{Document, list, nullable, object, string};
use super::label::Labeller;
use super::nfa::{Numbering, unit_name};
use crate::base::interner::Interner;
use crate::charset::Class;
use crate::dfa::MAX_SYMBOLS;
use crate::dfa::explore::{Answers, Explorer, Row, Transition, each_case};
use crate::meta::Program;
use crate::nfa::{Nfa, Symbol};
use crate::search::Oracle;
use alloc::{string::String, vec::Vec};

pub struct Dfa<'a> {
    nfa: &'a Nfa,
    anchored: bool,
    explorer: Explorer,
    /// The units of each symbol.
    classes: Vec<Class>,
    /// Each state's row, under its number.
    rows: Vec<Row>,
    numbers: Interner,
    start_count: usize,
    states: Vec<State>,
}

struct State {
    /// `None` if it depends on what follows.
    pattern: Option<Option<u32>>,
    edges: Vec<Edge>,
}

struct Edge {
    transition: Transition,
    assumes: Answers,
    symbols: Vec<Symbol>,
}

impl<'a> Dfa<'a> {
    pub fn within(program: &'a Program, limit: usize) -> Option<Dfa<'a>> {
        let (nfa, alphabet) = (&program.nfa, program.nfa.alphabet());
        if alphabet.count() > MAX_SYMBOLS {
            return None;
        }
        let mut dfa = Dfa {
            nfa,
            anchored: program.properties.anchored_start,
            explorer: Explorer::new(nfa, program.config.preference),
            classes: alphabet.classes(nfa.unit.greatest()),
            rows: Vec::new(),
            numbers: Interner::default(),
            start_count: 0,
            states: Vec::new(),
        };
        let mut symbols: Vec<Symbol> = (0..alphabet.count()).collect();
        symbols.retain(|&symbol| {
            symbol == alphabet.edge() || !dfa.classes[symbol as usize].is_empty()
        });
        // The edge is the last symbol, and all that an anchored search can begin after.
        for &behind in symbols.iter().rev().take(if dfa.anchored { 1 } else { usize::MAX }) {
            let row = dfa.start(behind);
            dfa.intern(row);
        }
        dfa.start_count = dfa.rows.len();
        while dfa.states.len() < dfa.rows.len() {
            if dfa.rows.len() > limit {
                return None;
            }
            let state = dfa.expand(dfa.rows[dfa.states.len()], &symbols)?;
            dfa.states.push(state);
        }
        Some(dfa)
    }

    fn expand(&mut self, row: Row, symbols: &[Symbol]) -> Option<State> {
        let (mut edges, mut keys) = (Vec::new(), Interner::default());
        for &symbol in symbols {
            let cases = each_case(|oracle| self.explorer.step(self.nfa, (row, symbol), oracle, 0))?;
            for (assumes, transition) in cases {
                let to = transition.next.map(|next| self.intern(next));
                let mut key = [to, transition.pattern].map(|id| id.unwrap_or(u32::MAX)).to_vec();
                key.extend(assumes.iter().map(|&(around, holds)| around * 2 + u32::from(holds)));
                let index = keys.intern(&key) as usize;
                if index == edges.len() {
                    edges.push(Edge { transition, assumes, symbols: Vec::new() });
                }
                edges[index].symbols.push(symbol);
            }
        }
        let first = edges.first()?.transition.pattern;
        let pattern = edges.iter().all(|edge| edge.transition.pattern == first).then_some(first);
        edges.retain(|Edge { transition, .. }| {
            transition.next.is_some() || (pattern.is_none() && transition.pattern.is_some())
        });
        Some(State { pattern, edges })
    }

    pub fn start(&mut self, behind: Symbol) -> Row {
        self.explorer.start(self.nfa, behind, self.anchored)
    }

    /// Takes the transition at a position. Gives the state's number, the edge's, and the next row.
    pub fn follow(
        &mut self,
        (row, symbol): (Row, Symbol),
        oracle: &mut dyn Oracle,
        at: usize,
    ) -> (Option<usize>, Option<usize>, Option<Row>) {
        let number = self.number(row);
        let edge = number.and_then(|number| {
            self.states[number].edges.iter().position(|edge| {
                edge.symbols.contains(&symbol)
                    && edge.assumes.iter().all(|&(around, holds)| oracle.holds(around, at) == holds)
            })
        });
        let transition = self.explorer.step(self.nfa, (row, symbol), oracle, at);
        (number, edge, transition.and_then(|transition| transition.next))
    }

    /// Numbers the rows in the order in which they are met.
    fn intern(&mut self, row: Row) -> u32 {
        let number = self.numbers.intern(&[row.id()]);
        if number as usize == self.rows.len() {
            self.rows.push(row);
        }
        number
    }

    /// Only an invalid byte leads to a row that has none.
    fn number(&mut self, row: Row) -> Option<usize> {
        Some(self.intern(row) as usize).filter(|&number| number < self.states.len())
    }

    pub fn write(
        mut self,
        numbering: &Numbering,
        labeller: &mut Labeller,
        document: &mut Document,
    ) -> String {
        let states = core::mem::take(&mut self.states);
        let states = list(states.iter().enumerate().map(|(number, state)| {
            let row = self.rows[number];
            let verdict =
                state.pattern.map_or("depends", |pattern| pattern.map_or("no", |_| "yes"));
            let edges =
                list(state.edges.iter().map(|edge| self.write_edge(edge, labeller, document)));
            object!(
                "threads": numbering.list(self.explorer.threads(row)),
                "searching": self.explorer.restarts(row),
                "start": number < self.start_count,
                "match": string(verdict),
                "patternIndex": nullable(state.pattern.flatten()),
                "edges": edges,
            )
        }));
        object!("unit": string(unit_name(self.nfa.unit)), "states": states)
    }

    fn write_edge(
        &mut self,
        edge: &Edge,
        labeller: &mut Labeller,
        document: &mut Document,
    ) -> String {
        let assumption = |(around, holds): &(u32, bool)| object!("body": around, "holds": holds);
        let fields = object!(
            "to": nullable(edge.transition.next.map(|next| self.intern(next))),
            "atEnd": edge.symbols.contains(&self.nfa.alphabet().edge()),
            "patternIndex": nullable(edge.transition.pattern),
            "assumes": list(edge.assumes.iter().map(assumption)),
        );
        let ranges = edge.symbols.iter().flat_map(|&symbol| self.classes[symbol as usize].ranges());
        labeller.add_units(fields, &Class::new(ranges.copied().collect()), document)
    }
}
