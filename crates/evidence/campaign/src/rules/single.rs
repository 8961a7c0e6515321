//! What single line adds to the panel's rules (3.8.2, 7), with a module or a relay rack at the far end.

use bpac_hdl::FarEnd;

use super::book::Fact::NoLineClearLost;
use super::book::Need::{self, *};
use super::book::{Act, Writer};
use super::panel::*;

pub const FREE_SHUNT_KEY: Act = Act("shunt_key_release", "the shunt key freed");
pub const SHUNT_KEY_LOCKED_IN: &[Need] = &[Up("shunt_key"), Down("shunt_release_key")];
pub const SHUNT_KEY_NOT_LOCKED_IN: &str =
    "with the shunt key out or its release key in (6.9, 7.1.2)";

#[rustfmt::skip]
pub fn write(book: &mut Writer) {
    let signal = block_signal(book.module);

    book.rule(&[ASK, TAKE, signal, CLOSE_SENDER, GRANT, SEND_GRANT, CLOSE_RECEIVER, CO_OPERATE, REPORT_NORMAL], SHUNT_KEY_LOCKED_IN, SHUNT_KEY_NOT_LOCKED_IN);
    book.rule(&[ASK, TAKE, signal, FREE_SHUNT_KEY], &[Down("tcfr")], "with line clear granted to the far end (6.1, reading 16)");
    book.rule(&[GRANT, SEND_GRANT], &[Down("tgtr")], "with line clear taken the other way (6.1)");
    book.rule(&[SEND_GRANT], &[Down("tgtyr")], "against the far end's grant (6.1, reading 13)");
    book.rule(&[GRANT, SEND_GRANT, CANCEL, CLOSE_RECEIVER], &[Up("asgncr")], "with the last stop signal or its control not normal (3.8.2.15, reading 9)");
    book.rule(&[CLOSE_SENDER, REPORT_CLOSED], &[Up("hsgncr")], "with a reception signal or its control not normal (6.8, readings 9 and 60)");
    book.rule(&[FREE_SHUNT_KEY], &[Up("shunt_release_key")], "with its release key out (7.1.2, 7.4.3)");
    book.rule(&[FREE_SHUNT_KEY], &[Has(NoLineClearLost)], TOO_SOON_AFTER_A_START);
    book.rule(&[FREE_SHUNT_KEY], &[Down(signal.0)], "with the signal off (reading 16)");

    // A rack's line circuits do not have these contacts (reading 61).
    if book.module.options.far_end == FarEnd::Module {
        book.rule(&[CO_OPERATE, REPORT_NORMAL], &[Up("hsgncr")], "with a reception signal or its control not normal (3.8.2.15, reading 21)");
        book.rule(&[CO_OPERATE], &[Up("sm_key")], "with the SM key out (7.1.1, reading 7)");
    }
}
