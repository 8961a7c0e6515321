use bpac_generator::part::prelude::*;

part! {
    /// The relays that follow CAR through a cancellation.
    struct CancellationCircuits;
    reads {
        bell_button_down, cancel_button_down, car_feed, car, cnsr, jpr120, counter_demand,
        ejr_feed, cancel_time_done, counter_pulse_done,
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
            "120JPR, timer repeater (3.8.2.7, 3.8.3.6). Picks when the timer has run its whole time \
             for a cancellation, and drops with EJR (6.11)."
        );
        self.jpr120_feed.next = self.car_feed.val()
            & self.ejr_feed.val()
            & (self.cancel_time_done.val() | self.jpr120.val());
    }
}

part! {
    /// Runs the cancellation timer.
    struct TimerCircuits;
    reads { asgncpr_up, far_module_closed, car_feed, fspr_feed, fspr }
    feeds { ejr_feed }
}

impl Logic for TimerCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "EJR, an added timer relay (6.11). Feeds the timer 120EJ (3.8.2.19, 3.8.3.20) for a \
             cancellation, and after a start until FSPR picks. The time begins again whenever the \
             far signal is not proved at ON. Either word proves that, since a module whose signal \
             stays off ungranted shuts down."
        );
        self.ejr_feed.next = (self.asgncpr_up.val() | self.far_module_closed.val())
            & ((self.car_feed.val() & self.fspr.val()) | !self.fspr_feed.val());
    }
}
