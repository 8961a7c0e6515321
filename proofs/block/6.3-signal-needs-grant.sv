// claim: ASCR is fed only on a grant from the far end.
// clause: 6.3
// bench: line
// modules: single double

`WHOLE_FEED(taken_on_a_grant, tgtr_pick_demand, grant_arrived);
`WHOLE_FEED(granted_on_an_enquiry, tcfr_pick_demand, enquiry_arrived);

always @(posedge clk) begin
  // The signal needs line clear latched here, and the grant still arriving.
  if (signal_demand) `PROVE($past(tgtr && grant_arrived));
  // Line clear is latched only on a grant.
  `PROVE(taken_on_a_grant);
  // A station sends a grant only with its TCFR up, and latches that only on an enquiry.
  if (far_tgtyr_demand) `PROVE($past(tcfr));
  `PROVE(granted_on_an_enquiry);

  `COVER(signal_demand);
end
