// claim: A withheld key refuses line clear and closing, and nothing is asked without the SM key.
// clause: 6.9, 7.1.1, 7.1.2, 8.1.1, 8.1.2
// bench: line
// modules: single double

always @(posedge clk) begin
  // The shunt keys on single line (7.1.2), the LCB key on double line (8.1.2).
  if ($rose(tcfr_pick_demand) || far_tgtyr_demand || $rose(tcfr_release_demand)) `PROVE($past(keys_normal));
`ifdef SINGLE
  if (far_tcfxr_demand || signal_demand || ascr_demand) `PROVE($past(keys_normal));
  if ($rose(tgtr_pick_demand) || $rose(tgtr_release_demand)) `PROVE($past(keys_normal));
`endif

  // The SM key (7.1.1, 8.1.1).
  if (far_blr_demand || far_tcfxr_demand || $rose(car)) `PROVE($past(sm_key_up));

  `COVER(enquiry_arrived && tcfxr_up && !keys_normal);
end
