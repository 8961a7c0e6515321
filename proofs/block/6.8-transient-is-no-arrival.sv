// claim: An arrival is proved only when the section was occupied for its time before HSAT dropped, and then each step lasted.
// clause: 6.8
// bench: line
// modules: single double
//
// This is a second guard. The first is that no repeater reads up or down in a dip of their supply.

wire occupation_time_has_run, step_time_has_run;
short_timer occupation_timer (.clk, .run(tasr), .has_run(occupation_time_has_run));
short_timer step_timer (.clk, .run(tar_step), .has_run(step_time_has_run));
always @* assume (occupation_time_done <= occupation_time_has_run && step_time_done <= step_time_has_run);  // Proof 6.8-arrival-timers

wire was_occupied, first_step_lasted, second_step_lasted;
reg approached = 1'b0, entered = 1'b0, arrived = 1'b0;
short_timer approach (.clk, .run(aztr_r_down && hsatpr_up), .has_run(was_occupied));
short_timer first_step (.clk, .run(approached && hsgncr_down && hsatpr_down && hsbtpr_up), .has_run(first_step_lasted));
short_timer second_step (.clk, .run(entered && hsgncr_down && hsatpr_up && hsbtpr_down), .has_run(second_step_lasted));

always @(posedge clk) begin
  approached <= (aztr_r_down || hsgncr_down) && (approached || was_occupied);
  entered <= tcfr && (entered || first_step_lasted);
  arrived <= tcfr && (arrived || second_step_lasted);

  if (tar1) `PROVE(entered);
  if (tar2) `PROVE(arrived);

  `COVER(tar2);
end
