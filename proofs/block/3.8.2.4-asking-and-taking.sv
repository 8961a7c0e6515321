// claim: Line clear is asked exactly on a fresh press of BELL and TGT with the line closed, is taken exactly on its grant, and clears the signal only while it stands unused.
// clause: 3.8.2.4, 3.8.2.1, 3.8.2.3, 3.8.3.4, 3.8.3.1, 3.8.3.3, 7.2.2, 8.2.2
// bench: one_step
// modules: single double

// Reading 11: both buttons have been released since TGTR was last up.
reg pressed_afresh = 1'b0;
always @(posedge clk)
  pressed_afresh <= running && ((bell_button_down && tgt_button_down) || (pressed_afresh && tgtr_down));

// Readings 7 and 12.
wire asks = sm_key_up && bell_button_up && tgt_pressed && cancel_button_down && pressed_afresh;
`ifdef SINGLE
// Reading 13: nothing is granted the other way, or being asked.
wire no_opposing_grant = tcfr_down, no_opposing_enquiry = tcfxr_down && !was_tcfr_pick_demand;
`else
wire no_opposing_grant = 1'b1, no_opposing_enquiry = 1'b1;
`endif
wire line_closed = tgtr_down && dispatch_unused && no_opposing_grant && no_opposing_enquiry;
// Reading 2: the far end's word is a grant only if it does not say closed as well.
wire granted = tgtyr_up && tgtzr_down;
`ifdef RACK
// Reading 67: no grant stood when this enquiry began.
reg was_awaited = 1'b0;
wire awaited = tgtzr_up || (was_awaited && was_tgtxr);
always @(posedge clk) was_awaited <= running && awaited;
`else
wire awaited = 1'b1;
`endif
wire line_clear_stands = tgtr_up && granted && dispatch_unused && sender_keys_normal && no_opposing_grant;

always @(posedge clk) if (running) begin
  `PROVE(bpnr == (bell_button_up && sm_key_up) && far_blr_demand == bpnr && tgtnr == tgt_pressed);
  `PROVE(tgtxr == (asks && line_closed && asgncr_up && sender_keys_normal) && far_tcfxr_demand == tgtxr);
  `LATCH_COIL(tgtr_pick_demand, tgtxr && granted && awaited && !was_tgtr_release_demand, tgtr_up);
  // Reading 6.
  `PROVE(signal_fed == (line_clear_stands && asgncr_down && !tgtr_release_demand));

  `COVER(signal_fed);
end
