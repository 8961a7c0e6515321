// claim: A change under 10 ms does nothing, even if it comes again: after 10 ms if it makes the contact, and after five samples (41 ms) if it breaks it.
// clause: 3.8.1
// bench: alone
// channels: a b
// method: induction

`include "filter.svh"

localparam TEN_MS = 328;  // Clocks

// At any moment when the filter has settled, either way, the short changes may begin.
(* anyseq *) wire begins;
reg watching = 1'b0, rest = 1'b0, away = 1'b0;
reg [10:0] lasted = 11'd0;
// Samples of a made contact, from the first that found this break.
reg [2:0] samples = 3'd0;
wire settled = newer == seen && older == seen && pin == seen && (history == STEADY || !seen);
wire changes = (pin != rest) != away;

always @(posedge clk) begin
  if (!watching) begin
    watching <= begins && settled;
    rest <= seen;
    away <= 1'b0;
    lasted <= TEN_MS;
    samples <= 3'd0;
  end else begin
    if (sample && (samples != 0 || !pin)) samples <= samples >= 3 && !late_sample_next ? 3'd0 : samples + 3'd1;
    away <= pin != rest;
    lasted <= changes ? 11'd1 : lasted + (lasted < TEN_MS);
  end
end

always @* if (watching) begin
  if (away) assume (changes || lasted < TEN_MS);  // Case
  else assume (!changes || (lasted == TEN_MS && (samples == 0 || !rest)));  // Case

  `PROVE(seen == rest);

  // Lemmas
  `PROVE(lasted <= TEN_MS);
  if (newer != rest) `PROVE(away ? lasted >= since_sample : lasted < since_sample);
  if (newer != rest && older != rest) `PROVE(away ? lasted >= since_sample + SHORTEST_GAP : lasted < since_sample);

  if (rest) begin
    `PROVE(samples <= 4 && !(samples == 4 && late_sample_next));
    `PROVE(history == (samples == 0 ? STEADY : samples == 1 ? JUST_BROKEN : samples == 2 || late_sample_next ? WATCHED : MENDING));
    if (away && samples != 0) `PROVE(samples <= 2 && lasted >= since_sample + (samples == 2 ? SHORTEST_GAP : 0));
  end

  `COVER(away && lasted == 10);
end
