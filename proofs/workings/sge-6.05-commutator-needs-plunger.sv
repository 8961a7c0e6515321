// claim: The commutator is freed only with the plunger pressed and the SM key in, and is then always free unless it has been at Line Clear.
// clause: SGE 6.05, SGE 6.11, SGE 6.15, SGE 6.16
// bench: sge_line
// modules: sge

reg been_at_line_clear = 1'b0, must_be_free = 1'b0;

always @(posedge clk) begin
  been_at_line_clear <= been_at_line_clear || at_line_clear;
  must_be_free <= running && plunger_up && sm_key_up && tcfr_down;

  if (commutator_release_demand) `PROVE($past(plunger_up && sm_key_up));
  if (must_be_free) `PROVE(commutator_release_demand);
  if (tcfr) `PROVE(been_at_line_clear);

  `COVER(at_train_on_line && lower_needle_tol && commutator_release_demand);
end
