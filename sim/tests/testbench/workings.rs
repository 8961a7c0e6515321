//! A train through each kind of module from the block manuals, for the tests that need one.

use bpac_hdl::{Line, Module};

/// Actions, and the seconds that follow them.
pub type Step = (&'static str, u64);

const SGE: &[Step] = &[
    ("X SM-KEY in; Y SM-KEY in; Y press PLUNGER", 1),
    ("Y COMMUTATOR line-clear", 2),
    ("X LSS-CONTROL reverse", 1),
    ("X-Y occupied; Y COMMUTATOR train-on-line", 4),
    (
        "X LSS-CONTROL normal; Y release PLUNGER; Y HOME-CONTROL reverse; Y HSAT occupied",
        1,
    ),
    (
        "X-Y clear; Y HSAT clear; Y HOME-CONTROL normal; Y press PLUNGER",
        1,
    ),
    ("Y COMMUTATOR line-closed", 1),
    ("Y release PLUNGER", 1),
];
const DIRECTION: &[Step] = &[(
    "X SM-KEY in; Y SM-KEY in; X DIRECTION going; Y DIRECTION coming",
    3,
)];
const LINE_CLEAR: &[Step] = &[
    ("X SM-KEY in; Y SM-KEY in; X press BELL TGT", 3),
    ("X release BELL TGT", 1),
];
const SIDING_KEYS: &[Step] = &[
    ("X press SCK; Y press SCK", 1),
    ("X SLIP-KEY out; Y CATCH-KEY out", 1),
    (
        "X release SCK; Y release SCK; X SLIP-KEY in; Y CATCH-KEY in",
        1,
    ),
];
const ONE_SECTION: &[Step] = &[
    ("X LSS-CONTROL reverse", 1),
    ("X-Y occupied", 4),
    (
        "X LSS-CONTROL normal; Y HOME-CONTROL reverse; Y HSAT occupied",
        1,
    ),
    ("Y HSBT occupied; Y HSAT clear; X-Y clear", 1),
    ("Y HSBT clear; Y HOME-CONTROL normal", 3),
];
const TWO_SECTIONS: &[Step] = &[
    ("X LSS-CONTROL reverse; X IBS-CONTROL reverse", 1),
    ("X-IB occupied", 4),
    ("Y-IB occupied; X-IB clear", 4),
    (
        "X LSS-CONTROL normal; X IBS-CONTROL normal; Y HOME-CONTROL reverse; Y HSAT occupied",
        1,
    ),
    ("Y HSBT occupied; Y HSAT clear; Y-IB clear", 1),
    ("Y HSBT clear; Y HOME-CONTROL normal", 3),
    ("X DIRECTION centre; Y DIRECTION centre", 3),
];

pub fn further_kinds() -> impl Iterator<Item = Module> {
    Module::kinds()
        .into_iter()
        .filter(|kind| !kind.is_standard())
}

/// From X to Y, and back to rest.
pub fn train(module: &Module) -> Vec<Step> {
    let keys = if module.options.siding_keys {
        SIDING_KEYS
    } else {
        &[]
    };
    match module.line {
        Line::Sge => SGE.to_vec(),
        _ if module.options.intermediate_block => {
            [DIRECTION, LINE_CLEAR, keys, TWO_SECTIONS].concat()
        }
        _ => [LINE_CLEAR, keys, ONE_SECTION].concat(),
    }
}

/// The same actions from the other end.
pub fn mirrored(actions: &str) -> String {
    let swapped = actions.chars().map(|letter| match letter {
        'X' => 'Y',
        'Y' => 'X',
        other => other,
    });
    swapped.collect::<String>().replace("KEX", "KEY")
}
