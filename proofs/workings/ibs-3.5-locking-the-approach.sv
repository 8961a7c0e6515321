// claim: The approach lock picks exactly when the last stop signal goes to ON with no train proved past it, and at every start. It is timed only while nothing is in doubt.
// clause: IBS 3.5, 6.11
// bench: one_step
// modules: ibs

// Reading 63. AZTR(N) may be in transit for a while after it has dropped the signal.
wire awaited = (was_ascr_demand && ascr_up) || (was_alr && !was_altr);
wire passing = (awaited || was_lspr) && aztr_n_down && hsgncr_up;
wire has_passed = passage_time_done && aztr_n_down;
wire put_back = was_ascr_demand || (was_lspr && !has_passed);
wire still_locked = was_alr && !approach_lock_time_done;
wire in_transit = awaited && !aztr_n_up && !aztr_n_down;
// Reading 64.
wire has_just_started = !was_fspr;

always @(posedge clk) if (running) begin
  `PROVE(lspr == (passing && !passage_time_done));
  `PROVE(alr == (!ascr_demand && !lspr && (put_back || has_just_started || still_locked)));
  `PROVE(altr == (alr && !in_transit));

  `COVER(was_alr && lspr);
end
