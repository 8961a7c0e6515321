// claim: The two ends never both have the direction going, a signal fed or a train on the line.
// clause: IBS 3.5
// bench: line
// modules: ibs

always @* assume (counters_see_trains && timer_outlasts_link);  // Conditions 17, 22

reg has_sent = 1'b0;

always @(posedge clk) begin
  has_sent <= has_sent || train_in_near;

  `PROVE(!(dgr && dcr));
  `PROVE(!(dgr && far_going));
  `PROVE(!((ascr_demand || ibscr_demand) && (far_signal_fed || oncoming_in_near || oncoming_in_far)));
  `PROVE(!((train_in_near || train_in_far) && (oncoming_in_near || oncoming_in_far)));

  // The direction is reversed, and a train comes the other way.
  `COVER(has_sent && oncoming_in_far);
end
