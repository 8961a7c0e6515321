// claim: In service, contacts are sampled every 269 to 271 clocks, and accepted at every second sample.
// clause: 3.8.1
// bench: alone
// channels: a b
// method: induction

`include "cycle.svh"

// In service, each mark comes on time.
always @* assume (!(hunting && slot != 0));

reg signed [11:0] since_sample = 12'd237;
always @(posedge clk) since_sample <= sample ? 12'd1 : since_sample + 12'd1;

wire signed [11:0] slip = since_sample - (place > 303 ? place - 303 : place > 33 ? place - 33 : place + 237);

always @* begin
  `PROVE(sample == (place == 33 || place == 303) && settle == (place == 303));
  if (sample) `PROVE(since_sample >= 269 && since_sample <= 271);

  // Lemmas
  `PROVE(slip >= -1 && slip <= 1);
  if (hunting || place > 33) `PROVE(slip == 0);

  `COVER(sample);
end
