// claim: Until both siding keys are locked in, neither end closes the block or grants line clear.
// clause: SIDINGS 3.6
// bench: line
// modules: sidings

wire keys_freed = slip_key_release_demand || catch_key_release_demand;
wire keys_locked_in = slip_key_up && catch_key_up && !keys_freed;
wire receiver_acts = tcfr_pick_demand || tcfr_release_demand;

always @(posedge clk) begin
  // At this end.
  if ($rose(tcfr_pick_demand) || $rose(tcfr_release_demand) || $rose(tgtr_release_demand))
    `PROVE($past(keys_locked_in) && !keys_freed);
  // The far end needs this end's word, whether it is the receiver or the sender.
  if (far_asgncpr_demand || far_tgtzr_demand) `PROVE($past(keys_locked_in) && !keys_freed);
  if ($rose(receiver_acts)) `PROVE($past(normal_arrived));
  if ($rose(tgtr_release_demand)) `PROVE($past(closed_arrived));

  `COVER(tar2 && catch_key_down);
end
