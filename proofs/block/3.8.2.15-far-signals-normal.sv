// claim: A single line is granted, cancelled and closed only on word that all the far signals are normal, whether a module or a relay rack sends it. Only the cancellation of enquiries that crossed with a rack does without.
// clause: 3.8.2.15, 9.8.2, 3.8.1
// bench: line
// modules: single

`WHOLE_FEED(granted_on_word, tcfr_pick_demand, far_signals_normal);
`ifdef RACK
// Reading 62: both ends co-operated as this cancellation began.
reg both_co_operated = 1'b0;
wire crossed = (co_op_arrived && far_tcfcr_demand && cancel_button_up) || (both_co_operated && car);
always @(posedge clk) both_co_operated <= crossed;
`else
wire crossed = 1'b0;
`endif
wire may_close = far_signals_normal || (crossed && normal_arrived);
`WHOLE_FEED(closed_on_word, tcfr_release_demand, may_close);
reg rack_input_5 = 1'b0, rack_input_6 = 1'b0;

always @(posedge clk) begin
  `PROVE(granted_on_word && closed_on_word);
  if ($rose(car)) `PROVE($past(may_close));

`ifdef RACK
  // The link carries a rack's words and no better, so the far station stands for a rack.
  rack_input_5 <= running && keys_normal && asgncr_up;
  rack_input_6 <= running && tcfr_down && hsgncr_up;
  `PROVE(far_asgncpr_demand == rack_input_5 && far_tgtzr_demand == (rack_input_6 && fspr));
  `COVER(car && co_op_arrived && normal_arrived && !far_signals_normal);
`else
  `COVER(car);
`endif
end
