// claim: The last stop signal is fed only on Line Clear from the far commutator, with the dispatch line clear.
// clause: SGE 6.03, SGE 6.16
// bench: sge_line
// modules: sge

always @(posedge clk) begin
  if (ascr_demand) `PROVE(upper_needle_clear && $past(line_clear_arrived && aztr_d_up));
  if (far_lcpr_demand) `PROVE($past(at_line_clear && tcfr));

  `COVER(ascr_demand);
end
