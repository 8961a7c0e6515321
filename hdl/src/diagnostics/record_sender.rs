use super::event_log::CLOCKS_PER_BIT;
use bpac_generator::part::prelude::*;

part! {
    /// Sends one record of the event log: four bytes, 8N1, of seven bits each. The eighth bit marks
    /// the first byte, and the last byte is a check.
    struct RecordSender;
    constants {
        /// A bit is 27 clocks: 1214 baud, 1.1% over 1200
        LAST_CLOCK [5] = CLOCKS_PER_BIT as usize - 1,
        /// The places in a byte that do not carry data
        START_BIT [4] = 0,
        MARKER_BIT [4] = 8,
        STOP_BIT [4] = 9,
        /// The bytes of a record
        SIGNAL_BYTE [2] = 0,
        VALUE_BYTE [2] = 1,
        TIME_BYTE [2] = 2,
        CHECK_BYTE [2] = 3,
    }
    reads { log_start }
    feeds { log_busy, event_log }
    has {
        clk: Signal<In, Clock>,
        record: Signal<In, Bits<21>>,
        held: DFF<Bits<21>>,
        log_busy_reg: DFF<Bit>,
        clocks: DFF<Bits<5>>,
        place: DFF<Bits<4>>,
        byte_number: DFF<Bits<2>>,
        data: DFF<Bits<7>>,
        /// Kept inverted, so that the line idles high from power-up
        low: DFF<Bit>,
    }
}

impl Logic for RecordSender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            held,
            log_busy_reg,
            clocks,
            place,
            byte_number,
            data,
            low
        );
        self.log_busy.next = self.log_busy_reg.q.val();
        self.event_log.next = !self.low.q.val();
        if !self.log_busy_reg.q.val() {
            if self.log_start.val() {
                self.held.d.next = self.record.val();
                self.log_busy_reg.d.next = true;
            }
        } else if self.clocks.q.val().index() != LAST_CLOCK {
            self.clocks.d.next = self.clocks.q.val() + 1;
        } else {
            self.clocks.d.next = 0.into();
            self.place.d.next = self.place.q.val() + 1;
            match self.place.q.val().index() {
                START_BIT => {
                    self.low.d.next = true;
                    match self.byte_number.q.val().index() {
                        SIGNAL_BYTE => self.data.d.next = self.held.q.val().get_bits::<7>(14),
                        VALUE_BYTE => self.data.d.next = self.held.q.val().get_bits::<7>(7),
                        TIME_BYTE => self.data.d.next = self.held.q.val().get_bits::<7>(0),
                        _ => {
                            self.data.d.next = !(self.held.q.val().get_bits::<7>(14)
                                ^ self.held.q.val().get_bits::<7>(7)
                                ^ self.held.q.val().get_bits::<7>(0))
                        }
                    }
                }
                MARKER_BIT => self.low.d.next = self.byte_number.q.val().index() != SIGNAL_BYTE,
                STOP_BIT => {
                    self.low.d.next = false;
                    self.place.d.next = START_BIT.to_bits();
                    self.byte_number.d.next = self.byte_number.q.val() + 1;
                    self.log_busy_reg.d.next = self.byte_number.q.val().index() != CHECK_BYTE;
                }
                _ => {
                    self.low.d.next = !self.data.q.val().get_bit(0);
                    self.data.d.next = self.data.q.val() >> 1;
                }
            }
        }
    }
}
