use bpac_generator::part::{constant, prelude::*};

part! {
    /// Checks that this bitstream is in the rack and slot that it was built for (3.8.1). An even
    /// number of straps is high, so one open or shorted strap gives a code that fits nothing.
    struct Keying;
    feeds {
        /// The straps are right at this moment. It is filtered like a contact
        straps_match,
    }
    has {
        straps: Signal<In, Bits<5>>,
        key: Constant<Bits<5>>,
    }
}

impl Keying {
    pub fn new(key: u128) -> Self {
        Self {
            key: constant(key),
            ..Self::default()
        }
    }
}

impl Logic for Keying {
    #[hdl_gen]
    fn update(&mut self) {
        self.straps_match.next = self.straps.val() == self.key.val();
    }
}
