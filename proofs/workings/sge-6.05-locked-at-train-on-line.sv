// claim: After Line Clear the commutator is locked at Train on Line until a train has worked the incoming track and the home control is back.
// clause: SGE 6.05, SGE 6.06, SGE 6.16
// bench: sge_line
// modules: sge
//
// The lock drops one cycle after the commutator arrives. A power failure does not free it.

// The step is done only after it has been made, as 6.8-arrival-timers shows.
always @* if (step_time_done) assume (tar_step);  // Proof 6.8-arrival-timers

reg given = 1'b0, track_worked = 1'b0, must_be_locked = 1'b0, was_locked = 1'b0;
wire cancelled = at_line_closed && plunger_down;
wire arrived = track_worked && hsgncr_up && aztr_r_up;
wire outstanding = (given || far_lcpr_demand) && !cancelled && !arrived;

always @(posedge clk) begin
  given <= outstanding;
  track_worked <= outstanding && (track_worked || (hsatpr_down && hsgncr_down));
  must_be_locked <= outstanding && at_train_on_line;
  was_locked <= at_train_on_line && (was_locked || must_be_locked);

  if (must_be_locked) `PROVE(!commutator_release_demand);

  `COVER(was_locked && $past(was_locked) && commutator_release_demand);
end
