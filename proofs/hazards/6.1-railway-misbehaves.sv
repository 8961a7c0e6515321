// claim: The hazards' railway can do all this in one run: a supply dips unevenly, a latch sticks and frees itself, a latch is moved by hand, the link skews, a contact fails, a stray enters, a module restarts, and a train still runs.
// clause: 6.1, 3.1.26
// bench: railway

reg [6:0] seen = 7'd0;
reg was_stuck = 1'b0, has_run = 1'b0, ran_last_cycle = 1'b0, was_coasting = 1'b0;
wire uneven_dip = held[0] != held[1];
wire moved_by_hand = tcfr_may_be_moved && has_run && !ran_last_cycle && !was_coasting && tcfr != tcfr_was_latched;
wire frees_itself = was_stuck && tcfr != tcfr_was_latched;
// The grant, and the word that there is none, are never sent together.
wire skew = heard[GRANT] && heard[NO_GRANT];
wire restarts = has_run && running && !ran_last_cycle;

always @(posedge clk) if (IS_X) begin
  was_stuck <= $past(tcfr_sticks);
  has_run <= has_run || running;
  ran_last_cycle <= running;
  was_coasting <= tcfr_coasting || tcfr_fed;
  seen <= seen | {uneven_dip, moved_by_hand, frees_itself, skew, supply_on && contact_fails, stray_ahead, restarts};

  `COVER(&seen && train_in_block);
end
