// claim: The surroundings let a train through: line clear, signal off, entry, arrival, line closed.
// clause: 6.8, 9.1, 10.1
// bench: line
// modules: single double

// X sends the train and Y receives it. Nobody cancels, so only an arrival can close the block.
always @* assume (!cancel_button_up);  // Case

reg signalled = 1'b0, entered = 1'b0;

always @(posedge clk) begin
  signalled <= signalled || signal_demand;
  entered   <= entered || (signalled && tgt_red_lamp);

  `COVER(IS_X && entered && line_closed_d_lamp && !far_tcfr);
end
