// claim: A running module changes its direction only with no train in either section and no line clear.
// clause: IBS 3.5
// bench: line
// modules: ibs
//
// A stop forgets the direction. Setting one after the restart is a change like any other.

always @* assume (counters_see_trains);  // Condition 17

reg [1:0] direction_before = 2'd0;
reg was_running = 1'b0;
wire changed = was_running && {dgr, dcr} != direction_before;

always @(posedge clk) begin
  direction_before <= {dgr, dcr};
  was_running <= running;

  if (changed) begin
    `PROVE($past(!near_occupied && !far_occupied && aztr_n_up && aztr_f_up));
    `PROVE($past(!tgtr && !tcfr && !ascr_demand && !ibscr_demand));
    `PROVE($past(sm_key_up && normal_arrived));
  end

  `COVER(changed && direction_before[1]);
end
