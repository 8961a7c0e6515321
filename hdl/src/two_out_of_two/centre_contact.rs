use bpac_generator::part::prelude::*;

part! {
    /// A switch makes neither of its two contacts at its centre, where one short would pass for a
    /// turn. So it has a third contact, made at the centre. Either of the others together with that one
    /// reads as both made, which permits nothing and is soon distrusted (3.1.26).
    struct CentreContact;
    reads { switch_front, switch_back, switch_centre }
    feeds { switch_front_checked, switch_back_checked }
}

impl Logic for CentreContact {
    #[hdl_gen]
    fn update(&mut self) {
        self.switch_front_checked.next =
            self.switch_front.val() | (self.switch_back.val() & self.switch_centre.val());
        self.switch_back_checked.next =
            self.switch_back.val() | (self.switch_front.val() & self.switch_centre.val());
    }
}
