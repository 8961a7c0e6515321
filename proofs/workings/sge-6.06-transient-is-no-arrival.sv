// claim: The incoming track counts only after the line was occupied for its time, and when it has lasted.
// clause: SGE 6.06
// bench: sge_line
// modules: sge

wire occupation_time_has_run, step_time_has_run;
short_timer occupation_timer (.clk, .run(tasr), .has_run(occupation_time_has_run));
short_timer step_timer (.clk, .run(tar_step), .has_run(step_time_has_run));
always @* assume (occupation_time_done <= occupation_time_has_run && step_time_done <= step_time_has_run);  // Proof 6.8-arrival-timers

wire was_occupied, lasted;
reg approached = 1'b0, worked = 1'b0;
short_timer approach (.clk, .run(aztr_r_down && hsatpr_up), .has_run(was_occupied));
short_timer track (.clk, .run(approached && hsgncr_down && hsatpr_down), .has_run(lasted));

`WHOLE_FEED(latched_at_line_clear, tcfr_pick_demand, at_line_clear);
`WHOLE_FEED(freed_on_a_clear_line, tcfr_release_demand, aztr_r_up);

always @(posedge clk) begin
  approached <= !tcfr_down && (approached || was_occupied);
  worked <= lasted || (worked && tolsr);

  if (tar) `PROVE(worked);
  `PROVE(latched_at_line_clear && freed_on_a_clear_line);

  `COVER(tar);
end
