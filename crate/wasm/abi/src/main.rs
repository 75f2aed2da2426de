//! Writes the ABI as TypeScript enums, to the file that its argument names.
//!
//! A record becomes the index of each field, and `Words`.

use bitflags::Flags;
use linrex::dfa::{TransitionFlags, Utf16Dfa};
use linrex::input::Form;
use linrex::lines::{Binary, Status};
use linrex::meta::{Previous, Progress};
use linrex::precompiled::Invalid;
use linrex::search::{Goal, Match, Shortcuts};
use linrex::syntax::Dialect;
use linrex_abi::{
    CaptureRecord, Description, Layout, LineFlags, LineKind, LineRecord, LineState,
    LookAheadRecord, MatchRecord, Mode, Numbered, ProbeRecord, ProgramFlags, RareCharRecord, Reply,
    Settings, SyntaxFlags, TableRecord, TransferKind, TransitionRecord,
};

fn main() -> std::io::Result<()> {
    let parts = [
        "// Written by crate/wasm/abi, where each of these is explained.\n".into(),
        variants::<Dialect>("Dialect"),
        flags::<SyntaxFlags>("SyntaxFlag"),
        flags::<Shortcuts>("Shortcut"),
        fields::<Settings>("Setting"),
        fields::<Description>("Description"),
        flags::<ProgramFlags>("ProgramFlag"),
        variants::<TransferKind>("TransferKind"),
        variants::<Invalid>("Invalid"),
        variants::<Form>("Form"),
        variants::<Goal>("Goal"),
        flags::<Mode>("Mode"),
        fields::<Reply>("Reply"),
        variants::<Progress>("Progress"),
        variants::<Previous>("Previous"),
        fields::<MatchRecord>("MatchRecord"),
        constants("PatternWord", &[("Index", Match::PATTERN_INDEX), ("OneEdit", Match::ONE_EDIT)]),
        fields::<CaptureRecord>("CaptureRecord"),
        fields::<ProbeRecord>("ProbeRecord"),
        fields::<RareCharRecord>("RareCharRecord"),
        fields::<TableRecord>("TableRecord"),
        fields::<LookAheadRecord>("LookAheadRecord"),
        fields::<TransitionRecord>("TransitionRecord"),
        flags::<TransitionFlags>("TransitionFlag"),
        constants(
            "StartState",
            &[("Anywhere", Utf16Dfa::START), ("Anchored", Utf16Dfa::ANCHORED_START)],
        ),
        fields::<LineState>("LineState"),
        flags::<LineFlags>("LineFlag"),
        variants::<Binary>("BinaryMode"),
        variants::<Status>("LineStatus"),
        variants::<LineKind>("LineKind"),
        fields::<LineRecord>("LineRecord"),
    ];
    let file = std::env::args_os().nth(1).expect("the argument names the file to write");
    std::fs::write(file, parts.join("\n"))
}

fn variants<T: Numbered>(name: &str) -> String {
    declare_enum(name, T::ALL.iter().map(|variant| format!("{variant:?}")).zip(0..))
}

fn flags<T: Flags<Bits = u32>>(name: &str) -> String {
    declare_enum(name, T::FLAGS.iter().map(|flag| (pascal_case(flag.name()), flag.value().bits())))
}

fn fields<T: Layout>(name: &str) -> String {
    declare_enum(name, T::FIELDS.iter().chain(&["words"]).map(|field| pascal_case(field)).zip(0..))
}

fn constants(name: &str, members: &[(&str, u32)]) -> String {
    declare_enum(name, members.iter().map(|&(member, value)| (member.into(), value)))
}

fn declare_enum(name: &str, members: impl Iterator<Item = (String, u32)>) -> String {
    let lines: String = members.map(|(member, value)| format!("  {member} = {value},\n")).collect();
    format!("export enum {name} {{\n{lines}}}\n")
}

fn pascal_case(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..].to_lowercase()).collect()
}
