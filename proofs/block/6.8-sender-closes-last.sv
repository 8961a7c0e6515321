// claim: The sender closes only after the receiver has closed, and with the section clear.
// clause: 6.8
// bench: line
// modules: single double

// The link's delay is less than a train's journey and less than the cancellation time, so a
// withdrawn grant has left the link before its block closes.
always @* if (tcfr_release_demand) assume (!own_grant_in_flight);  // Condition 22

reg far_end_closed = 1'b0;  // Since this end began to take line clear
`WHOLE_FEED(closed_on_a_clear_line, tgtr_release_demand, aztr_d_up);

always @(posedge clk) begin
  far_end_closed <= (tgtr || fed[3]) && (far_end_closed || !far_tcfr);

  if (tgtr_release_demand && tgtr) `PROVE(far_end_closed);
  `PROVE(closed_on_a_clear_line);

  `COVER(tgtr_release_demand);
end
