// claim: The alarm is raised exactly when a train moves on from the near section into an occupied far section, and the IB signal was not off for it. The last stop signal then stays at ON.
// clause: IBS 3.5
// bench: one_step
// modules: ibs

// Reading 40: the signal has been off since the last train entered the near section.
reg was_signalled = 1'b0;
wire next_train_enters = was_lssr && !aztr_n_up;
wire signalled = ibscr_up || (was_signalled && !aztr_f_up && !next_train_enters);
always @(posedge clk) was_signalled <= running && signalled;
wire moves_on = !was_lssr && (aztr_n_up || !was_occr);

always @(posedge clk) if (running) begin
  `PROVE(ibar == (dgr && !aztr_f_up && !signalled && (moves_on || was_ibar)));
  if (!aztr_f_up && !signalled) `PROVE(!ascr_demand);
  if (ibar && !was_ibar && was_occr) `PROVE(buzr);

  `COVER(ibar && tgtr_up);
end
