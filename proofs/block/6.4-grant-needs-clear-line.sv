// claim: No grant is given, or sent, unless section and overlap are clear, and none outlasts an entry.
// clause: 6.4
// bench: line
// modules: single double

reg entered_since_grant = 1'b0;
`WHOLE_FEED(granted_on_a_clear_line, tcfr_pick_demand, aztr_r_up && hsatpr_up && hsbtpr_up);

always @(posedge clk) begin
  entered_since_grant <= tcfr && (entered_since_grant || !aztr_r_up);

  `PROVE(granted_on_a_clear_line);
  if (far_tgtyr_demand) `PROVE($past(aztr_r_up && hsatpr_up && hsbtpr_up) && !entered_since_grant);

  `COVER(far_tgtyr_demand);
end
