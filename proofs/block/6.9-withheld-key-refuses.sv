// claim: A withheld key refuses line clear and closing, and nothing is asked without the SM key.
// clause: 6.9, 7.1.1, 7.1.2, 8.1.1, 8.1.2
// bench: line
// modules: single double

`WHOLE_FEED(granted_with_keys, tcfr_pick_demand, keys_normal);
`WHOLE_FEED(closed_with_keys, tcfr_release_demand, keys_normal);
`WHOLE_FEED(taken_with_keys, tgtr_pick_demand, keys_normal);
`WHOLE_FEED(given_up_with_keys, tgtr_release_demand, keys_normal);

always @(posedge clk) begin
  // The shunt keys on single line (7.1.2), the LCB key on double line (8.1.2).
  if (far_tgtyr_demand) `PROVE($past(keys_normal));
  `PROVE(granted_with_keys && closed_with_keys);
`ifdef SINGLE
  if (far_tcfxr_demand || signal_demand || ascr_demand) `PROVE($past(keys_normal));
  `PROVE(taken_with_keys && given_up_with_keys);
`endif

  // The SM key (7.1.1, 8.1.1).
  if (far_blr_demand || far_tcfxr_demand || $rose(car)) `PROVE($past(sm_key_up));

  `COVER(enquiry_arrived && tcfxr_up && !keys_normal);
end
