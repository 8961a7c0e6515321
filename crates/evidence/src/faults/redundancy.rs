//! Proves that a stuck node changes no pin and no flip-flop of its channel, whatever the inputs do.

use std::path::Path;
use std::time::Duration;

use bpac_campaign::{Gates, NodeKind};
use bpac_host::error::{Error, Result};
use bpac_host::input;
use bpac_host::output::write_into;
use bpac_host::run::Run;

use crate::aig::{Aig, Ends, Signal};

/// Induction over the signals that seem equal or constant. Its effort is limited by conflicts, so
/// that every machine finds the same.
const SCRIPT: &str = "read miter.aig; scleanup; scorr; write_aiger proved.aig";
const TIME_LIMIT: Duration = Duration::from_secs(600);

/// For each node and the level at which it is stuck: false unless it is proved redundant.
pub fn are_redundant(abc: &Path, gates: &Gates, stuck: &[(usize, bool)]) -> Result<Vec<bool>> {
    if stuck.is_empty() {
        return Ok(Vec::new());
    }
    let folder = tempfile::tempdir().map_err(Error::io("use", &std::env::temp_dir()))?;
    write_into(folder.path(), [("miter.aig", miter(gates, stuck))])?;
    let run = Run::new(abc).args(["-s", "-q", SCRIPT]);
    run.in_folder(folder.path())
        .within(TIME_LIMIT)
        .finish()?
        .success()?;
    let proved = input::read(&folder.path().join("proved.aig"))?;
    constant_zeros(&String::from_utf8_lossy(&proved), stuck.len())
        .ok_or_else(|| Error::cannot_run("ABC wrote an AIGER file that cannot be read"))
}

/// Whether each output is the constant 0. Their lines follow the header and the flip-flops' lines.
fn constant_zeros(aiger: &str, outputs: usize) -> Option<Vec<bool>> {
    let mut lines = aiger.lines();
    let mut counts = lines.next()?.split(' ').skip(3).map(|it| it.parse().ok());
    let (flip_flops, found) = (counts.next()??, counts.next()??);
    let zeros = lines.skip(flip_flops).take(outputs).map(|line| line == "0");
    (found == outputs).then(|| zeros.collect())
}

/// The healthy channel, and a copy of its logic for each stuck node that reads the same flip-flops.
/// A copy's output is high when a pin, or the next value of another flip-flop, differs.
fn miter(gates: &Gates, stuck: &[(usize, bool)]) -> Vec<u8> {
    let nodes = &gates.nodes;
    let of_kind = |kind| (0..nodes.len()).filter(move |&index| nodes[index].kind == kind);
    // An input with no name is the constant 0.
    let inputs = of_kind(NodeKind::Input).filter(|&index| !nodes[index].name.is_empty());
    let sources: Vec<_> = inputs.chain(of_kind(NodeKind::FlipFlop)).collect();
    let mut aig = Aig::new(sources.len());
    let mut healthy = vec![0; nodes.len()];
    for (number, &index) in (1..).zip(&sources) {
        healthy[index] = 2 * number;
    }
    let lut = |aig: &mut Aig, signals: &[Signal], index: usize| {
        aig.lut(
            &nodes[index].inputs.map(|it| signals[it]),
            nodes[index].table,
        )
    };
    for index in of_kind(NodeKind::Logic) {
        healthy[index] = lut(&mut aig, &healthy, index);
    }
    let next = of_kind(NodeKind::FlipFlop).map(|index| lut(&mut aig, &healthy, index));
    let next: Vec<_> = next.collect();

    let mut outputs = Vec::new();
    for &(stuck, high) in stuck {
        let mut faulty = healthy.clone();
        faulty[stuck] = high.into();
        let is_touched = |faulty: &[Signal], index: usize| {
            index != stuck
                && nodes[index]
                    .inputs
                    .iter()
                    .any(|&it| faulty[it] != healthy[it])
        };
        for index in of_kind(NodeKind::Logic) {
            if is_touched(&faulty, index) {
                faulty[index] = lut(&mut aig, &faulty, index);
            }
        }
        let pins = gates
            .outputs
            .iter()
            .map(|&(_, pin)| [healthy[pin], faulty[pin]]);
        let mut compared: Vec<_> = pins.collect();
        for (index, &next) in of_kind(NodeKind::FlipFlop).zip(&next) {
            if is_touched(&faulty, index) {
                compared.push([next, lut(&mut aig, &faulty, index)]);
            }
        }
        outputs.push(compared.into_iter().fold(0, |so_far, [one, other]| {
            let differs = aig.xor(one, other);
            aig.or(so_far, differs)
        }));
    }
    aig.aiger(&Ends {
        next: &next,
        outputs: &outputs,
        ..Ends::default()
    })
}

#[cfg(test)]
mod tests {
    use bpac_campaign::Node;
    use bpac_host::tool::ABC;

    use super::*;

    #[test]
    fn a_check_for_a_state_that_never_comes_is_redundant_and_nothing_else_is() {
        let node = |name: &str, kind, inputs, table| Node {
            name: name.into(),
            kind,
            inputs,
            table,
        };
        let gates = Gates {
            nodes: vec![
                node("", NodeKind::Input, [0; 4], 0),
                node("key", NodeKind::Input, [0; 4], 0),
                node("was_in", NodeKind::FlipFlop, [1, 0, 0, 2], 0xaaaa),
                node("was_out", NodeKind::FlipFlop, [1, 0, 0, 3], 0x5555),
                node("both", NodeKind::Logic, [2, 3, 0, 0], 0x8888),
            ],
            outputs: vec![("alarm".into(), 4)],
        };
        let abc = ABC.find().unwrap();
        let proved = are_redundant(&abc, &gates, &[(4, true), (4, false), (2, true)]);
        assert_eq!(proved.unwrap(), [false, true, false]);
    }
}
