// claim: ASCR and the release of TGTR are never fed together, nor are both coils of a latch.
// clause: 6.5
// bench: line
// modules: single double

always @(posedge clk) begin
  `PROVE(!(signal_demand && tgtr_release_demand));
  `PROVE(!(tgtr_pick_demand && tgtr_release_demand));
  `PROVE(!(tcfr_pick_demand && tcfr_release_demand));

  `COVER(tgtr_release_demand);
end
