use bpac_generator::part::{constant, prelude::*};

part! {
    /// Names an input that stays neither up nor down for 1 to 2 s, which is far longer than any
    /// relay's transit: a contact or its wire is broken, or is falsely fed (3.1.26). The list
    /// is renewed once a second. An input that is no longer trusted stays on it.
    struct PairWatch<const N>;
    reads { step, second }
    feeds {
        /// Some input needs repair
        pair_faulty,
    }
    has {
        clk: Signal<In, Clock>,
        fronts: Signal<In, Bits<N>>,
        backs: Signal<In, Bits<N>>,
        failed: Signal<In, Bits<N>>,
        may_rest_open: Constant<Bits<N>>,
        /// Inputs that stay neither up nor down
        stuck: Signal<Out, Bits<N>>,
        stuck_reg: DFF<Bits<N>>,
        /// Neither ever since the last second began
        suspect: DFF<Bits<N>>,
        neither: Signal<Local, Bits<N>>,
    }
}

impl<const N: usize> PairWatch<N> {
    pub fn new(may_rest_open: u128) -> Self {
        Self {
            may_rest_open: constant(may_rest_open),
            ..Self::default()
        }
    }
}

impl<const N: usize> Logic for PairWatch<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, stuck_reg, suspect);
        self.stuck.next = self.stuck_reg.q.val();
        self.pair_faulty.next = ((self.stuck_reg.q.val() & !self.may_rest_open.val())
            | (self.failed.val() & self.may_rest_open.val()))
        .any();
        self.neither.next = !(self.fronts.val() ^ self.backs.val());
        if self.step.val() & self.second.val() {
            self.suspect.d.next = self.neither.val();
            self.stuck_reg.d.next = (self.neither.val() & self.suspect.q.val()) | self.failed.val();
        } else if self.step.val() {
            self.suspect.d.next = self.neither.val() & self.suspect.q.val();
        }
    }
}

part! {
    /// Says at once when a switch makes neither contact. The log has no other record of its back
    /// contact, which would otherwise be logged a second after the relays that it feeds.
    struct CentreWatch;
    reads {
        step, front, back, distrusted,
        /// It is on the list of inputs that stay neither up nor down
        listed,
    }
    feeds { at_centre }
    has {
        clk: Signal<In, Clock>,
        at_centre_reg: DFF<Bit>,
    }
}

impl Logic for CentreWatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, at_centre_reg);
        self.at_centre.next = self.at_centre_reg.q.val();
        if self.step.val() {
            self.at_centre_reg.d.next =
                !(self.front.val() ^ self.back.val()) | (self.distrusted.val() & self.listed.val());
        }
    }
}
