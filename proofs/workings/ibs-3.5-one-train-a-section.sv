// claim: No signal admits a train to a section that already holds one.
// clause: IBS 3.5
// bench: line
// modules: ibs

always @* assume (counters_see_trains && timer_outlasts_link);  // Conditions 17, 22

always @(posedge clk) begin
  if (passes_last_stop) `PROVE(!near_occupied);
  if (passes_ib_signal) `PROVE(!far_occupied);
  // Nor do two enter one section from its two ends at once.
  `PROVE(!(train_in_near && oncoming_in_near));

  // A second train follows into the first section while the first is in the second.
  `COVER(passes_last_stop && train_in_far);
end
