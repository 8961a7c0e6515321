// claim: A cut wire that picks up 50 Hz reads open within four samples (33 ms) of the first that finds it so, and never reads made again.
// clause: 3.1.26, 3.8.1
// bench: alone
// channels: a b
//
// One clock is one sample, at 8.24 ms. The hum is made for 10 ms at most and then open for as long,
// so no three samples running find it made, nor two after two that find it open. Any other
// pattern may come.

(* anyseq *) wire pin, is_cut;
reg late = 1'b0, humming = 1'b0, newer = 1'b0, older = 1'b0, oldest = 1'b0, has_been_made = 1'b0;
reg [2:0] samples = 3'd0;


`include "filter_step.svh"
reg seen = 1'b0;
reg [1:0] history = JUST_BROKEN;
// It is cut while it is steadily made, or reads open.
wire hums = humming || (is_cut && !pin && (history == STEADY || !seen));

always @(posedge clk) begin
  {late, oldest, older, newer, humming} <= {!late, older, newer, pin, hums};
  {seen, history} <= filtered(seen, history, pin, late);
  samples <= samples + (hums && samples != 5);
  has_been_made <= has_been_made || seen;
end

always @* begin
  if (humming) assume (!(pin && newer && (older || (!oldest && samples >= 3))));  // Condition 4

  if (samples == 5) `PROVE(!seen);

  `COVER(has_been_made && samples == 5 && newer && older);
end
