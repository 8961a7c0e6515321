// claim: A single line never has line clear both ways.
// clause: 6.1, 6.3
// bench: line
// modules: single

// The link's delay is less than a train's journey and less than the cancellation time, so a
// withdrawn grant has left the link before its block closes.
always @* if (tcfr_release_demand) assume (!own_grant_in_flight);  // Condition 22

always @(posedge clk) begin
  `PROVE(!(tgtr && far_tgtr));
  `PROVE(!(tgtr && tcfr));

  // Both ends asked at once, and both granted.
  `COVER(tcfr && far_tcfr);
end
