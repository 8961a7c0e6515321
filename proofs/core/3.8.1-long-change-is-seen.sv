// claim: A contact that has been steady for 34 ms is seen, so a change of 60 ms always is.
// clause: 3.8.1
// bench: alone
// channels: a b
// method: induction

`include "filter.svh"

localparam SEEN_WITHIN = 1090;  // Clocks: 33.3 ms

reg level = 1'b0;
reg [10:0] steady_for = 11'd0;

always @(posedge clk) begin
  level <= pin;
  steady_for <= pin != level ? 11'd0 : steady_for + (steady_for < SEEN_WITHIN);
end

// At most this many clocks have passed since the filter last accepted its samples.
wire [10:0] since_settle = late_sample_next ? since_sample + LONGEST_GAP : since_sample;

always @* begin
  if (steady_for == SEEN_WITHIN) `PROVE(seen == level);

  // Lemmas
  `PROVE(steady_for <= SEEN_WITHIN);
  if (steady_for >= since_sample) `PROVE(newer == level);
  if (steady_for >= since_sample + LONGEST_GAP) `PROVE(older == level);
  if (steady_for >= since_settle + 2 * LONGEST_GAP) `PROVE(seen == level);

  `COVER(late_sample_next);
end
