//! The shuffles that close the gaps between transcoded units.
//!
//! They would be a tenth of the runtime's download, so it alone computes them on first use.

type Tables = [[[u8; 16]; 256]; 2];

/// For eight lanes of two bytes, by which units are beyond ASCII.
pub const UP_TO_TWO: usize = 0;
/// For four lanes of four bytes, by two bits a unit: whether it is beyond ASCII, and beyond U+7FF.
pub const UP_TO_THREE: usize = 1;

static mut TABLES: Tables = {
    let mut tables = [[[0; 16]; 256]; 2];
    if !crate::IS_RUNTIME {
        fill(&mut tables);
    }
    tables
};

/// Comes before [`tables`].
#[inline(always)]
pub fn prepare() {
    if crate::IS_RUNTIME && tables()[UP_TO_TWO][0][1] == 0 {
        let tables = &raw mut TABLES;
        // SAFETY: the runtime has no threads, and nothing keeps the tables across this call.
        fill(unsafe { &mut *tables });
    }
}

#[inline(always)]
pub fn tables() -> &'static Tables {
    let tables = &raw const TABLES;
    // SAFETY: only `prepare` writes to them.
    unsafe { &*tables }
}

const fn fill(tables: &mut Tables) {
    let (mut at, mut kept) = (0, 0);
    while at < size_of::<Tables>() {
        let (table, index, byte) = (at >> 12, at >> 4 & 0xFF, at % 16);
        let keep = match (table, byte % 4) {
            (UP_TO_TWO, _) => byte % 2 == 0 || index >> (byte / 2) & 1 != 0,
            (_, 0) => index >> (byte / 4 * 2 + 1) & 1 != 0,
            (_, 1) => index >> (byte / 4 * 2) & 1 != 0,
            (_, place) => place == 2,
        };
        if byte == 0 {
            kept = 0;
        }
        if keep {
            tables[table][index][kept % 16] = byte as u8;
            kept += 1;
        }
        at += 1;
    }
}
