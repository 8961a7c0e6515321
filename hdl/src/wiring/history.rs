//! Puts the history between the event log's queue and its sender.

use bpac_generator::assembly::{Assembly, Instance, Tap};

use crate::diagnostics::event_log::Recall;
use crate::diagnostics::history::{HistoryKeeper, HistoryRecall, RecordChoice};
use crate::diagnostics::record_sender::RecordSender;
use crate::kinds::terminals::Terminals;

const PLACE_BITS: usize = Recall::PLACES.ilog2() as usize;
/// A change's number, value and time, and the pause before it.
const WORD_BITS: usize = 7 + 1 + 10 + 10;

/// The history's parts, and the sender as it is wired to them.
pub fn parts(terminals: &Terminals) -> [Instance; 5] {
    let signals = terminals.log_signals();
    let heartbeat = signals.iter().rposition(|name| name == "HEARTBEAT");
    let heartbeat = heartbeat.expect("every log has a heartbeat") as u128;
    let (number, value) = (Tap::slice("head", 0, 7), Tap::slice("head", 7, 1));
    let is_time = Tap::slice("head", 8, 1);
    let time = ["time_high", "time_low"].map(Tap::from);
    let flags = ["second_half", "is_newest", "history_full"].map(Tap::from);
    let live = [number.clone(), value.clone()];
    let recalled = |low, width| [Tap::slice("recalled", low, width)];
    let record = |low| Tap::slice("record", low, 7);
    [
        Instance::of::<HistoryKeeper>("history_keeper")
            .wire("head_is_time", is_time.clone())
            .wire("head_number", number)
            .wire("head_value", value)
            .wire(
                "heartbeat_number",
                Tap::constant("HEARTBEAT", "Its number in the log", 7, heartbeat),
            ),
        Instance::nested("history_memory", Assembly::memory(PLACE_BITS, WORD_BITS))
            .wire("write", "keep")
            .wire("write_place", "free_place")
            .bus("written", [&live[..], &time, &["pause".into()]].concat())
            .wire("read_place", "recall_place")
            .wire("read", "recalled"),
        Instance::of::<HistoryRecall>("history_recall").wire("head_is_time", is_time),
        Instance::of::<RecordChoice>("record_choice")
            .bus(
                "of_queue",
                [&live[..], &["middle_bits".into()], &time].concat(),
            )
            .bus(
                "of_first_half",
                [&recalled(20, 8)[..], &flags, &recalled(10, 10)].concat(),
            )
            .bus(
                "of_second_half",
                [&["recall_place".into()][..], &flags, &recalled(0, 10)].concat(),
            ),
        Instance::of::<RecordSender>("record_sender")
            .wire("head_full", "sender_has_word")
            .wire("head_is_time", "sender_has_time")
            .wire("is_repeat", "check_inverted")
            .wire("head_taken", "sender_done")
            .bus("signal_bits", [record(14), Tap::Zeros(1)])
            .bus("value_bits", [record(7), Tap::Zeros(1)])
            .bus("time_bits", [record(0), Tap::Zeros(1)]),
    ]
}
