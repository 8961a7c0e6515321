// claim: Until both siding keys are locked in, neither end closes the block or grants line clear.
// clause: SIDINGS 3.6
// bench: line
// modules: sidings

wire keys_freed = slip_key_release_demand || catch_key_release_demand;
wire keys_locked_in = slip_key_up && catch_key_up && !keys_freed;
`WHOLE_FEED(granted_with_keys, tcfr_pick_demand, keys_locked_in && normal_arrived);
`WHOLE_FEED(closed_with_keys, tcfr_release_demand, keys_locked_in && normal_arrived);
`WHOLE_FEED(given_up_with_keys, tgtr_release_demand, keys_locked_in && closed_arrived);

always @(posedge clk) begin
  // At this end, and on the far end's word.
  `PROVE(granted_with_keys && closed_with_keys && given_up_with_keys);
  if ($rose(tcfr_pick_demand) || $rose(tcfr_release_demand) || $rose(tgtr_release_demand)) `PROVE(!keys_freed);
  // The far end needs this end's word, whether it is the receiver or the sender.
  if (far_asgncpr_demand || far_tgtzr_demand) `PROVE($past(keys_locked_in) && !keys_freed);

  `COVER(tar2 && catch_key_down);
end
