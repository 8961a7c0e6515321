// claim: Once a train has entered, ASCR is not fed again on that line clear.
// clause: 6.5
// bench: line
// modules: single double
//
// The two ends' axle counter relays are free of each other, so the far one may miss the train.
// A stop counts as an entry, since a train could have passed unseen.

reg line_clear_used = 1'b0;

always @(posedge clk) begin
  line_clear_used <= tgtr && (line_clear_used || !aztr_d_up || !running);

  if (line_clear_used) `PROVE(!signal_demand);
  if (signal_demand) `PROVE($past(aztr_d_up));

  `COVER(line_clear_used && $past(signal_demand));
end
