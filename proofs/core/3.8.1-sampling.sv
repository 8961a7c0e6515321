// claim: In service, the two slots in which a contact is read come every 269 to 271 clocks.
// clause: 3.8.1
// bench: alone
// channels: a b
// method: induction

`include "cycle.svh"

// The earlier slot of any one contact.
(* anyconst *) wire [7:0] first;
wire signed [11:0] early = 3 * first, late = early + 270;
wire sample = tick && (slot == first || slot == first + 90);

// In service, each mark comes on time.
always @* assume (!(hunting && slot != 0) && first >= 11 && first <= 69);  // Condition 3

reg begun = 1'b0;
reg signed [11:0] counted = 12'd0;
wire signed [11:0] since_sample = begun ? counted : 540 - late;
always @(posedge clk) {begun, counted} <= {1'b1, sample ? 12'd1 : since_sample + 12'd1};

wire signed [11:0] slip = since_sample - (place > late ? place - late : place > early ? place - early : place + 540 - late);

always @* begin
  if (sample) `PROVE(since_sample >= 269 && since_sample <= 271);

  // Lemmas
  `PROVE(slip >= -1 && slip <= 1);
  if (hunting || place > early) `PROVE(slip == 0);

  `COVER(sample);
end
