use bpac_generator::part::prelude::*;

part! {
    /// Finds the changes for the event log (3.1.30.2), and queues them behind the time of their
    /// logic cycle. After each step it looks at one signal a slot. The long register turns in step
    /// with the scan, which waits while the front contacts are out of place.
    ///
    /// A full queue holds the scan up, and it may then meet an effect whose cause it has passed.
    /// So the next scan keeps the same time, and the cause is not dated later.
    struct ChangeScanner<const N>;
    constants {
        /// After this many scans held up in a row, the time moves on all the same
        MOST_REPEATS [2] = 3,
    }
    reads {
        tick, step, front_sample, late,
        /// The queue takes a word in this slot
        log_room,
    }
    feeds {
        /// There is a word for the queue
        found,
        /// It is a time, and no change
        found_is_time,
        /// The signal's new value
        found_value,
    }
    has {
        clk: Signal<In, Clock>,
        signals: Signal<In, Bits<N>>,
        cycle: Signal<In, Bits<7>>,
        /// The time, or the signal's number
        found_number: Signal<Out, Bits<7>>,
        /// The number of the signal in view
        place: DFF<Bits<7>>,
        /// Each signal as last queued
        reported: DFF<Bits<N>>,
        scanning: DFF<Bit>,
        /// This scan's time is in the queue
        dated: DFF<Bit>,
        held_up: DFF<Bit>,
        repeats: DFF<Bits<2>>,
        looking: Signal<Local, Bit>,
    }
}

impl<const N: usize> Logic for ChangeScanner<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clk, place, reported, scanning, dated, held_up, repeats
        );
        self.looking.next =
            self.tick.val() & self.scanning.q.val() & !(self.front_sample.val() & self.late.val());
        self.found_value.next = self.signals.val().get_bit(self.place.q.val().index());
        self.found.next =
            self.looking.val() & (self.found_value.val() ^ self.reported.q.val().get_bit(N - 1));
        self.found_is_time.next = !self.dated.q.val();
        if self.dated.q.val() {
            self.found_number.next = self.place.q.val();
        } else {
            self.found_number.next = self.cycle.val();
        }

        if self.step.val() & !self.scanning.q.val() {
            self.scanning.d.next = true;
            self.held_up.d.next = false;
            if self.held_up.q.val() & (self.repeats.q.val().index() != MOST_REPEATS) {
                self.repeats.d.next = self.repeats.q.val() + 1;
            } else {
                self.repeats.d.next = 0.into();
                self.dated.d.next = false;
            }
        } else if self.found.val() & !self.log_room.val() {
            self.held_up.d.next = true;
        } else if self.found.val() & !self.dated.q.val() {
            self.dated.d.next = true;
        } else if self.looking.val() {
            self.reported.d.next =
                (self.reported.q.val() << 1).replace_bit(0, self.found_value.val());
            if self.place.q.val().index() == N - 1 {
                self.place.d.next = 0.into();
                self.scanning.d.next = false;
            } else {
                self.place.d.next = self.place.q.val() + 1;
            }
        }
    }
}
