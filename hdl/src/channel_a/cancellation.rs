use bpac_generator::part::prelude::*;

part! {
    /// The relays that follow CAR through a cancellation.
    struct CancellationCircuits;
    reads {
        bell_button_down, cancel_button_down, car_feed, car, cnsr, jpr120, counter_demand,
        cancel_time_done, counter_pulse_done,
    }
    feeds { cnsr_feed, counter_feed, jpr120_feed }
}

impl Logic for CancellationCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "CNSR, an added stick relay (7.2.5, 8.2.5). Proves BELL and CANCEL released since the \
             last cancellation, so that a held button cannot start another."
        );
        self.cnsr_feed.next = (self.bell_button_down.val() & self.cancel_button_down.val())
            | (self.cnsr.val() & !self.car_feed.val());

        comment!("COUNTER, cancellation counter (7.3, 8.3). Gets one timed pulse as CAR picks.");
        self.counter_feed.next = (self.car_feed.val() & !self.car.val())
            | (self.counter_demand.val() & !self.counter_pulse_done.val());

        comment!(
            "120JPR, timer repeater (3.8.2.7, 3.8.3.6). Picks when CAR has fed the timer 120EJ \
             (3.8.2.19, 3.8.3.20) for its whole time, and drops with CAR (6.11)."
        );
        self.jpr120_feed.next =
            self.car_feed.val() & (self.cancel_time_done.val() | self.jpr120.val());
    }
}
