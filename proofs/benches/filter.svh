// One contact as the filter treats it, at the real clock rate.

`include "filter_step.svh"

localparam SHORTEST_GAP = 269, LONGEST_GAP = 271;

(* anyseq *) wire sample, pin;
// The last two samples are kept for the lemmas.
reg newer = 1'b0, older = 1'b0, seen = 1'b0;
reg [1:0] history = JUST_BROKEN;
reg [10:0] since_sample = 11'd1;
reg late_sample_next = 1'b0;

always @(posedge clk) begin
  since_sample <= sample ? 11'd1 : since_sample + 11'd1;
  late_sample_next <= late_sample_next ^ sample;
  if (sample) {older, newer} <= {newer, pin};
  if (sample) {seen, history} <= filtered(seen, history, pin, late_sample_next);
end

always @* begin
  assume (sample ? since_sample >= SHORTEST_GAP : since_sample < LONGEST_GAP);  // Proof 3.8.1-sampling

  // Lemmas
  `PROVE(since_sample >= 1 && since_sample <= LONGEST_GAP);
  if (late_sample_next) begin
    if (older && newer) `PROVE(history == STEADY || (history == WATCHED && seen));
    if (!older && !newer) `PROVE(history == WATCHED || history == UNSTEADY);
    if (history == STEADY) `PROVE(older && newer);
  end else begin
    `PROVE(history == JUST_BROKEN ? !newer : history == MENDING ? newer : seen && (newer || history == WATCHED));
  end
end
