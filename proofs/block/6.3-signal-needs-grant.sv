// claim: ASCR is fed only on a grant from the far end.
// clause: 6.3
// bench: line
// modules: single double

always @(posedge clk) begin
  // The signal needs line clear latched here, and the grant still arriving.
  if (signal_demand) `PROVE($past(tgtr && grant_arrived));
  // Line clear is latched only on a grant.
  if ($rose(tgtr_pick_demand)) `PROVE($past(grant_arrived));
  // A station sends a grant only with its TCFR up, and latches that only on an enquiry.
  if (far_tgtyr_demand) `PROVE($past(tcfr));
  if ($rose(tcfr_pick_demand)) `PROVE($past(enquiry_arrived));

  `COVER(signal_demand);
end
