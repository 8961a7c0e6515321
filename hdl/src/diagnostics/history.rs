//! The last 256 changes before a stop, which a stopped channel sends again and again.

use super::event_log::Recall;
use bpac_generator::part::prelude::*;

part! {
    /// Writes each change into the memory as its record is sent, from a start to the end of the
    /// logic cycle of a stop. So nothing that happens afterwards can push the cause out.
    struct HistoryKeeper;
    constants {
        RUNNING [7] = 0,
        /// 72 minutes
        LONGEST_PAUSE [10] = Recall::LONGEST_PAUSE as usize,
    }
    reads { head_full, head_is_time, head_taken, is_repeat }
    feeds {
        /// The change at the head of the queue goes into the memory
        keep,
        /// Every place has been written
        history_full,
        /// It has been stopped for four heartbeats, so the stop's own records have long been sent
        recall_wanted,
    }
    has {
        clk: Signal<In, Clock>,
        head_number: Signal<In, Bits<7>>,
        head_value: Signal<In, Bit>,
        heartbeat_number: Signal<In, Bits<7>>,
        /// Where the next change goes
        free_place: Signal<Out, Bits<8>>,
        /// The heartbeats since the last change that was kept
        pause: Signal<Out, Bits<10>>,
        free_place_reg: DFF<Bits<8>>,
        pause_reg: DFF<Bits<10>>,
        history_full_reg: DFF<Bit>,
        recall_wanted_reg: DFF<Bit>,
        /// RUNNING, as last sent
        in_service: DFF<Bit>,
        keeping: DFF<Bit>,
        has_run: DFF<Bit>,
        change_sent: Signal<Local, Bit>,
        is_heartbeat: Signal<Local, Bit>,
        is_running: Signal<Local, Bit>,
    }
}

impl Logic for HistoryKeeper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            free_place_reg,
            pause_reg,
            history_full_reg,
            recall_wanted_reg,
            in_service,
            keeping,
            has_run
        );
        self.free_place.next = self.free_place_reg.q.val();
        self.pause.next = self.pause_reg.q.val();
        self.history_full.next = self.history_full_reg.q.val();
        self.recall_wanted.next = self.recall_wanted_reg.q.val();
        self.change_sent.next =
            self.head_taken.val() & !self.head_is_time.val() & !self.is_repeat.val();
        self.is_heartbeat.next = self.head_number.val() == self.heartbeat_number.val();
        self.is_running.next = self.head_number.val().index() == RUNNING;
        self.keep.next = self.change_sent.val()
            & !self.is_heartbeat.val()
            & (self.keeping.q.val() | self.is_running.val());

        self.keeping.d.next = self.in_service.q.val()
            | (self.keeping.q.val() & !(self.head_full.val() & self.head_is_time.val()));
        if self.change_sent.val() & self.is_running.val() {
            self.in_service.d.next = self.head_value.val();
            self.has_run.d.next = true;
        }
        if self.keep.val() {
            self.free_place_reg.d.next = self.free_place_reg.q.val() + 1;
            self.history_full_reg.d.next =
                self.history_full_reg.q.val() | (self.free_place_reg.q.val() + 1 == 0);
            self.pause_reg.d.next = 0.into();
            self.recall_wanted_reg.d.next = false;
        } else if self.change_sent.val()
            & self.is_heartbeat.val()
            & (self.pause_reg.q.val().index() != LONGEST_PAUSE)
        {
            self.pause_reg.d.next = self.pause_reg.q.val() + 1;
            self.recall_wanted_reg.d.next = self.recall_wanted_reg.q.val()
                | (self.has_run.q.val()
                    & !self.keeping.q.val()
                    & (self.pause_reg.q.val().get_bits::<2>(0) == 3));
        }
    }
}

part! {
    /// Stands between the queue and the sender, and takes the line for one record whenever the queue
    /// has no use for it. Each place of the memory takes two records.
    struct HistoryRecall;
    reads {
        tick, recall_wanted, history_full, head_full, head_is_time, is_repeat,
        /// The sender has finished with its word
        sender_done,
    }
    feeds {
        head_taken,
        /// The sender has a record from the memory
        recalling,
        /// It is the second of its two
        second_half,
        is_newest,
        sender_has_word,
        sender_has_time,
        /// Inverts a bit of the check: none for a change, all for a repeat, and every other one for a recall
        check_inverted,
    }
    has {
        clk: Signal<In, Clock>,
        free_place: Signal<In, Bits<8>>,
        recall_place: Signal<Out, Bits<8>>,
        recall_place_reg: DFF<Bits<8>>,
        recalling_reg: DFF<Bit>,
        second_half_reg: DFF<Bit>,
        /// It changes at each slot, and so at each bit, which is an odd number of slots
        odd_slot: DFF<Bit>,
    }
}

impl Logic for HistoryRecall {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            recall_place_reg,
            recalling_reg,
            second_half_reg,
            odd_slot
        );
        self.recall_place.next = self.recall_place_reg.q.val();
        self.recalling.next = self.recalling_reg.q.val();
        self.second_half.next = self.second_half_reg.q.val();
        self.is_newest.next = self.recall_place_reg.q.val() + 1 == self.free_place.val();
        self.head_taken.next = self.sender_done.val() & !self.recalling_reg.q.val();
        self.sender_has_word.next = self.head_full.val() | self.recalling_reg.q.val();
        self.sender_has_time.next = self.head_is_time.val() & !self.recalling_reg.q.val();
        self.check_inverted.next =
            self.odd_slot.q.val() | (self.is_repeat.val() & !self.recalling_reg.q.val());

        if self.tick.val() & !self.recalling_reg.q.val() {
            self.recalling_reg.d.next = self.recall_wanted.val() & !self.head_full.val();
        } else if self.sender_done.val() {
            self.recalling_reg.d.next = false;
            self.odd_slot.d.next = false;
            self.second_half_reg.d.next = !self.second_half_reg.q.val();
            if self.second_half_reg.q.val() & self.is_newest.val() & !self.history_full.val() {
                self.recall_place_reg.d.next = 0.into();
            } else if self.second_half_reg.q.val() {
                self.recall_place_reg.d.next = self.recall_place_reg.q.val() + 1;
            }
        } else if self.tick.val() {
            self.odd_slot.d.next = !self.odd_slot.q.val();
        }
    }
}

part! {
    /// Gives the sender the 21 bits of its record.
    struct RecordChoice;
    reads { recalling, second_half }
    has {
        of_queue: Signal<In, Bits<21>>,
        of_first_half: Signal<In, Bits<21>>,
        of_second_half: Signal<In, Bits<21>>,
        record: Signal<Out, Bits<21>>,
    }
}

impl Logic for RecordChoice {
    #[hdl_gen]
    fn update(&mut self) {
        if !self.recalling.val() {
            self.record.next = self.of_queue.val();
        } else if self.second_half.val() {
            self.record.next = self.of_second_half.val();
        } else {
            self.record.next = self.of_first_half.val();
        }
    }
}
