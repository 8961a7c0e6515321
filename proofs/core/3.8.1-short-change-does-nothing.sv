// claim: A change under 10 ms does nothing, even if it comes again after a pause of 10 ms.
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
wire settled = newer == seen && older == seen && pin == seen;
wire changes = (pin != rest) != away;

always @(posedge clk) begin
  if (!watching) begin
    watching <= begins && settled;
    rest <= seen;
    away <= 1'b0;
    lasted <= TEN_MS;
  end else begin
    away <= pin != rest;
    lasted <= changes ? 11'd1 : lasted + (lasted < TEN_MS);
  end
end

always @* if (watching) begin
  if (away) assume (changes || lasted < TEN_MS);
  else assume (!changes || lasted == TEN_MS);

  `PROVE(seen == rest);

  // Lemmas
  `PROVE(lasted <= TEN_MS);
  if (newer != rest) `PROVE(away ? lasted >= since_sample : lasted < since_sample);
  if (newer != rest && older != rest) `PROVE(away ? lasted >= since_sample + SHORTEST_GAP : lasted < since_sample);

  `COVER(away && lasted == 10);
end
