//! Rebuilds a pattern's tree as it is written, from the pieces that the parser read.
//!
//! The parser's own tree has no spans, and has lost `(?:`, `{1}` and the members of a class. Each
//! node here also makes the [`Tree`] that it means, which has its properties.

use super::json::{Document, extend, list, nullable, object, string, string_of, typed};
use super::nfa::{around_name, condition_fields, look_name};
use super::pieces::{Piece, Pieces};
use crate::charset::{Class, MAX_CHAR};
use crate::input::utf8;
use crate::syntax::transcript::{Enclosure, Event, Operator};
use crate::syntax::{Kind, Mark, Properties, Repeat, Tree, Uses};
use crate::unicode::Folding;
use alloc::{string::String, vec::Vec};
use core::ops::Range;

struct Node {
    span: Range<usize>,
    meaning: Tree,
    shape: Shape,
}

enum Shape {
    /// It joins its neighbours, unless a repeat takes it first.
    Char { c: u32, caseless: bool },
    /// With the flags as written. A repeat passes over it.
    Flags(String),
    /// With its own fields, as a JSON object.
    Other(String),
}

/// An open group, or the whole pattern.
#[derive(Default)]
struct Level<'a> {
    opening: Option<(&'a Piece, Enclosure)>,
    branches: Vec<Node>,
    parts: Vec<Node>,
}

struct Bracket {
    start: usize,
    negated: bool,
    bytes: bool,
    items: Vec<String>,
}

struct Writer<'a> {
    pieces: &'a Pieces<'a>,
    names: &'a [Option<String>],
    document: &'a mut Document,
    level: Level<'a>,
    outer_levels: Vec<Level<'a>>,
    brackets: Vec<Bracket>,
}

/// The root and its meaning. The pieces are those of a valid pattern.
pub fn write(pieces: &Pieces, names: &[Option<String>], document: &mut Document) -> (String, Tree) {
    let mut writer = Writer {
        pieces,
        names,
        document,
        level: Level::default(),
        outer_levels: Vec::new(),
        brackets: Vec::new(),
    };
    pieces.list.iter().filter(|piece| piece.filler.is_none()).for_each(|piece| writer.add(piece));
    let root = writer.alternation(pieces.pattern.len());
    writer.link(root)
}

impl<'a> Writer<'a> {
    fn add(&mut self, piece: &'a Piece) {
        let span = piece.span.clone();
        match &piece.events[..] {
            &[Event::OpenBracket { negated, bytes }] => {
                self.brackets.push(Bracket {
                    start: span.start,
                    negated,
                    bytes,
                    items: Vec::new(),
                });
            }
            _ if !self.brackets.is_empty() => self.add_in_brackets(piece),
            [Event::Char { .. }, ..] => self.add_chars(piece),
            [Event::Node(tree)] => {
                let fields = self.atom(tree, self.pieces.text(piece));
                self.push(span, tree.clone(), fields);
            }
            // Before `*`, Perl's `[[:<:]]` is a `\b` and the assertion that is repeated.
            [Event::Node(boundary), Event::Node(edge)] => {
                for (span, tree) in [(span.start..span.start, boundary), (span, edge)] {
                    let fields = self.atom(tree, &[]);
                    self.push(span, tree.clone(), fields);
                }
            }
            [Event::Repeat(repeat)] => self.repeat(span, *repeat, false),
            [Event::Repeat(repeat), Event::Possessive] => self.repeat(span, *repeat, true),
            // In POSIX's extended syntax, `*a` repeats nothing.
            [Event::Node(_), Event::Repeat(repeat)] => {
                self.level.parts.push(empty(span.start));
                self.repeat(span, *repeat, false);
            }
            [Event::Branch] => self.end_branch(span.start),
            [Event::Open(enclosure)] => {
                let inner = Level { opening: Some((piece, *enclosure)), ..Level::default() };
                self.outer_levels.push(core::mem::replace(&mut self.level, inner));
            }
            [Event::Close] => self.close_group(span),
            _ => {
                let shape = Shape::Flags(flags_in(self.pieces.text(piece)));
                self.level.parts.push(Node { span, meaning: Tree::empty(), shape });
            }
        }
    }

    fn push(&mut self, span: Range<usize>, meaning: Tree, fields: String) {
        self.level.parts.push(Node { span, meaning, shape: Shape::Other(fields) });
    }

    /// A word, or one character that may be an escape or several bytes.
    fn add_chars(&mut self, piece: &Piece) {
        let (end, is_escape) = (piece.span.end, self.pieces.is_escape(piece));
        let (mut start, mut char) = (piece.span.start, (0, false));
        let mut take = |c: u32| {
            // Half of a pair is a piece of two bytes.
            let next = if is_escape { end } else { end.min(start + utf8::width(c)) };
            core::mem::replace(&mut start, next)..next
        };
        for event in &piece.events {
            match event {
                &Event::Char { c, caseless } => char = (c, caseless),
                Event::Node(tree) if !tree.properties().utf8 => {
                    let fields = self.atom(tree, &[]);
                    self.push(take(char.0), tree.clone(), fields);
                }
                Event::Node(tree) => {
                    let shape = Shape::Char { c: char.0, caseless: char.1 };
                    self.level.parts.push(Node {
                        span: take(char.0),
                        meaning: tree.clone(),
                        shape,
                    });
                }
                Event::Ascii(text) => self.level.parts.extend(text.iter().map(|&byte| {
                    let (c, caseless) = (byte.into(), false);
                    let meaning = Tree::literal(vec![c]);
                    Node { span: take(c), meaning, shape: Shape::Char { c, caseless } }
                })),
                _ => {}
            }
        }
    }

    /// A dialect builds some atoms of several nodes, and those are told by their text.
    fn atom(&mut self, tree: &Tree, text: &[u8]) -> String {
        let assertion = |kind| extend!(typed("assertion"), "kind": string(kind));
        match (tree.kind(), text) {
            (_, b"(DEFINE)") => {
                extend!(typed("condition"), "test": string("define"), "negated": false)
            }
            (_, [b'(', b'V', ..]) => {
                extend!(typed("condition"), "test": string("version"), "negated": tree.is_never())
            }
            (_, [b'(', b'*', b'F', ..]) => typed("fail"),
            (_, br"\X") => typed("grapheme"),
            (Kind::Literal(_) | Kind::Class(_) | Kind::Bytes(_), _) | (_, [b'\\', b'p', ..]) => {
                self.class(&members_of(tree), !tree.properties().utf8)
            }
            (Kind::Look(look), _) => assertion(look_name(*look)),
            (Kind::Mark(Mark::Keep), _) => typed("keep"),
            (Kind::Mark(Mark::Skip), _) => typed("skip"),
            (Kind::Condition(condition), _) => condition_fields(*condition),
            (Kind::Call(group), _) => extend!(typed("call"), "group": group),
            (Kind::BackReference(to), _) => reference(&to.groups, to.folding != Folding::None),
            (Kind::Empty, _) => reference(&[], false),
            (_, br"\R") => typed("line-break"),
            (_, br"\b") => assertion("word-boundary"),
            (_, br"\B") => assertion("not-word-boundary"),
            (_, b"^") => assertion("line-start"),
            (Kind::Around(..), _) => assertion("line-end"),
            _ => assertion("last-line-end"),
        }
    }

    fn class(&mut self, members: &Class, bytes: bool) -> String {
        let chars = members.subtract(&strings());
        let class = extend!(typed("class"), "ranges": self.document.ranges(&chars), "bytes": bytes);
        if chars == *members { class } else { extend!(class, "hasStrings": true) }
    }

    fn add_in_brackets(&mut self, piece: &Piece) {
        let (mut span, mut closes) = (piece.span.clone(), false);
        let bytes = self.brackets.last().is_some_and(|bracket| bracket.bytes);
        for event in &piece.events {
            let item = match event {
                Event::Node(tree) => {
                    let fields = self.close_bracket(&members_of(tree), &mut span);
                    return self.push(span, tree.clone(), fields);
                }
                Event::Class(class) if closes => self.close_bracket(class, &mut span),
                Event::Class(class) => self.class(class, bytes),
                Event::Range(first, last) => extend!(typed("range"), "first": first, "last": last),
                Event::Operator(operator) => {
                    extend!(typed("operator"), "operator": string(operator_name(*operator)))
                }
                _ => {
                    closes |= matches!(event, Event::CloseBracket);
                    continue;
                }
            };
            let link = self.document.link(&extend!(item, "span": self.pieces.span(&span)));
            self.brackets.last_mut().into_iter().for_each(|open| open.items.push(link.clone()));
            // Where `é` is two bytes, the first has its span.
            span.start = span.end;
        }
    }

    /// Widens `span` from the `]` to the whole class.
    fn close_bracket(&mut self, members: &Class, span: &mut Range<usize>) -> String {
        let Bracket { start, negated, bytes, items } = self.brackets.pop().expect("one is open");
        span.start = start;
        extend!(self.class(members, bytes), "negated": negated, "items": list(items))
    }

    fn repeat(&mut self, span: Range<usize>, repeat: Repeat, is_possessive: bool) {
        // In Go, the star in `a(?i)*` repeats the `a`.
        let operand =
            self.level.parts.iter().rposition(|part| !matches!(part.shape, Shape::Flags(_)));
        let body = self.sequence(operand.unwrap_or(0), span.start);
        let span = body.span.start..span.end;
        let (body, meaning) = self.link(body);
        let meaning = Tree::repeat(repeat, meaning);
        let (mode, meaning) = match is_possessive {
            true => ("possessive", Tree::atomic(meaning)),
            false => (if repeat.greedy { "greedy" } else { "lazy" }, meaning),
        };
        let counts = extend!(typed("repeat"), "min": repeat.min, "max": nullable(repeat.max));
        self.push(span, meaning, extend!(counts, "mode": string(mode), "body": body));
    }

    fn close_group(&mut self, closing: Range<usize>) {
        if let Some((opening, Enclosure::Conditional)) = self.level.opening {
            return self.close_conditional(opening.span.start..closing.end);
        }
        let body = self.alternation(closing.start);
        let (body, meaning) = self.link(body);
        let outer = self.outer_levels.pop().unwrap_or_default();
        let (opening, enclosure) =
            core::mem::replace(&mut self.level, outer).opening.expect("a group is open");
        let group = |kind| extend!(typed("group"), "kind": string(kind), "body": body);
        let (fields, meaning) = match enclosure {
            Enclosure::BranchReset | Enclosure::Conditional => (group("branch-reset"), meaning),
            Enclosure::Atomic => (group("atomic"), Tree::atomic(meaning)),
            Enclosure::Around(around) => {
                (group(around_name(around)), Tree::around(around, meaning))
            }
            Enclosure::Plain => match flags_in(self.pieces.text(opening)).as_str() {
                "" => (group("plain"), meaning),
                flags => (extend!(group("plain"), "flags": string(flags)), meaning),
            },
            Enclosure::Capture(index) => {
                let mut fields = extend!(group("capture"), "index": index);
                if let Some(name) = &self.names[index as usize] {
                    fields = extend!(fields, "name": string(name));
                }
                (fields, Tree::group(index, meaning))
            }
        };
        self.push(opening.span.start..closing.end, meaning, fields);
    }

    fn close_conditional(&mut self, span: Range<usize>) {
        self.end_branch(span.end - 1);
        let outer = self.outer_levels.pop().unwrap_or_default();
        let mut nodes = core::mem::replace(&mut self.level, outer).branches.into_iter();
        let [(test, if_so), (yes, then), (no, otherwise)] =
            [(); 3].map(|()| self.link(nodes.next().unwrap_or_else(|| empty(span.end - 1))));
        let fields = extend!(typed("conditional"), "test": test, "yes": yes, "no": no);
        self.push(span, Tree::conditional(if_so, then, otherwise), fields);
    }

    fn end_branch(&mut self, at: usize) {
        // The test of a conditional is kept as a branch before its others.
        if matches!(self.level.opening, Some((_, Enclosure::Conditional)))
            && self.level.branches.is_empty()
        {
            self.level.branches.push(self.level.parts.remove(0));
        }
        let branch = self.sequence(0, at);
        self.level.branches.push(branch);
    }

    fn alternation(&mut self, at: usize) -> Node {
        self.end_branch(at);
        let branches = core::mem::take(&mut self.level.branches);
        self.join(
            branches,
            at,
            Tree::alternate,
            |all| extend!(typed("alternation"), "branches": all),
        )
    }

    /// Takes the parts of the current branch, from the one at `first` on.
    fn sequence(&mut self, first: usize, at: usize) -> Node {
        let mut parts = Vec::new();
        let mut rest = self.level.parts.drain(first..).peekable();
        while let Some(mut part) = rest.next() {
            if let Shape::Char { c, caseless } = part.shape {
                let (mut chars, mut meanings) = (vec![c], vec![part.meaning]);
                while let Some(Node { span, meaning, shape: Shape::Char { c, .. } }) = rest
                    .next_if(|next| matches!(next.shape, Shape::Char { caseless: its, .. } if its == caseless))
                {
                    chars.push(c);
                    meanings.push(meaning);
                    part.span.end = span.end;
                }
                part.meaning = Tree::concat(meanings);
                part.shape = Shape::Other(literal(&chars, caseless));
            }
            parts.push(part);
        }
        drop(rest);
        self.join(parts, at, Tree::concat, |all| extend!(typed("sequence"), "parts": all))
    }

    /// One node for any number of them. For none, it is empty and lies `at` that offset.
    fn join(
        &mut self,
        mut nodes: Vec<Node>,
        at: usize,
        meaning: fn(Vec<Tree>) -> Tree,
        fields: fn(String) -> String,
    ) -> Node {
        let [first, .., last] = &nodes[..] else { return nodes.pop().unwrap_or_else(|| empty(at)) };
        let span = first.span.start..last.span.end;
        let (links, meanings): (Vec<_>, _) = nodes.into_iter().map(|node| self.link(node)).unzip();
        Node { span, meaning: meaning(meanings), shape: Shape::Other(fields(list(links))) }
    }

    fn link(&mut self, Node { span, meaning, shape }: Node) -> (String, Tree) {
        let fields = match shape {
            Shape::Char { c, caseless } => literal(&[c], caseless),
            Shape::Flags(flags) => extend!(typed("flags"), "flags": string(&flags)),
            Shape::Other(fields) => fields,
        };
        let (span, properties) = (self.pieces.span(&span), properties(meaning.properties()));
        (self.document.link(&extend!(fields, "span": span, "properties": properties)), meaning)
    }
}

fn empty(at: usize) -> Node {
    Node { span: at..at, meaning: Tree::empty(), shape: Shape::Other(typed("empty")) }
}

fn literal(chars: &[u32], caseless: bool) -> String {
    extend!(typed("literal"), "text": string_of(chars.iter().copied()), "caseless": caseless)
}

fn reference(groups: &[u32], caseless: bool) -> String {
    extend!(typed("reference"), "groups": list(groups), "caseless": caseless)
}

/// Under the flag `v`, a class with strings has become a choice of those and its characters.
fn members_of(tree: &Tree) -> Class {
    tree.as_class().unwrap_or_else(|| {
        let chars = tree.children().iter().rev().find_map(Tree::as_class);
        chars.unwrap_or_default().union(&strings())
    })
}

/// All the members of a class that can stand for strings.
fn strings() -> Class {
    Class::new(vec![(MAX_CHAR + 2, u32::MAX - 2)])
}

/// The `i-s` of `(?i-s)` or `(?i-s:`.
fn flags_in(text: &[u8]) -> String {
    let flags = text.iter().rposition(|&byte| byte == b'?').map(|at| &text[at + 1..text.len() - 1]);
    String::from_utf8_lossy(flags.unwrap_or_default()).into()
}

fn operator_name(operator: Operator) -> &'static str {
    match operator {
        Operator::Intersect => "intersect",
        Operator::Subtract => "subtract",
        Operator::SymmetricDifference => "symmetric-difference",
    }
}

fn properties(of: &Properties) -> String {
    object!(
        "minChars": of.min_chars,
        "minBytes": of.min_bytes,
        "maxBytes": nullable(of.max_bytes),
        "anchoredStart": of.anchored_start,
        "anchoredEnd": of.anchored_end,
        "staticGroups": nullable(of.static_groups),
        "mayBacktrack": of.uses.intersects(Uses::REFERENCE | Uses::CALL),
    )
}
