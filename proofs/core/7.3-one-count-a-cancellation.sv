// claim: If the counter's pulse train stops for four slots (0.4 ms) while it is demanded, the read-back trips, and holds until the channel has stopped.
// clause: 7.3, 8.3
// bench: alone
// channels: a b
// modules: single double
//
// One clock is one slot. The verdict follows within 17 ms, and a driver needs 25 ms to drop and pick
// again, so no fault in the output stage can split one count into two.

(* anyseq *) wire running, counter_demand, counter_pulse;
reg [1:0] slot = 2'd0;
reg [2:0] still_for = 3'd0;
reg level = 1'b0, has_stopped = 1'b0, is_sound = 1'b1;
wire counter_misfed, tone = slot[1];
`PART(counter_read_back) read_back (.tick(1'b1), .odd_slot(slot[0]), .*);

always @(posedge clk) begin
  slot <= slot + 2'd1;
  level <= counter_pulse;
  still_for <= !running || !counter_demand ? 3'd0 : counter_pulse != level ? 3'd1 : still_for + (still_for != 4);
  has_stopped <= running && (has_stopped || still_for == 4);
  is_sound <= is_sound && counter_pulse == (counter_demand && tone);

  if (has_stopped) `PROVE(counter_misfed);
  if (is_sound) `PROVE(!counter_misfed);

  `COVER(has_stopped);
end
