// claim: After a last stop signal goes to ON with no train proved past it, no opposing signal is fed for the cancellation time, even if both ends stop meanwhile.
// clause: IBS 3.5, 6.11
// bench: line
// modules: ibs

// Longer than the quickest reversal of the direction, or the claim would hold with no lock at all.
localparam LOCK_CYCLES = 15;
wire passage_time_has_run, lock_time_has_run;
short_timer passage_timer (.clk, .run(lspr), .has_run(passage_time_has_run));
short_timer #(LOCK_CYCLES) lock_timer (.clk, .run(altr), .has_run(lock_time_has_run));

always @* assume (passage_time_done <= passage_time_has_run && approach_lock_time_done <= lock_time_has_run);  // Proof ibs-3.5-passage-outlasts-a-stray-drop
always @* assume (timer_outlasts_link);  // Condition 22

// The near section must drop a signal that is proved off, and then be proved occupied for the whole
// time, with HSGNCR up to show that it is no dip. AZTR(N) may read neither in between.
reg passing = 1'b0;
wire occupies = ((ascr_demand && ascr_up) || passing) && !aztr_n_up, has_passed;
short_timer passage (.clk, .run(occupies && aztr_n_down && hsgncr_up), .has_run(has_passed));
// Cycles for which a train may still overrun this end's signal.
reg [3:0] may_overrun = 4'd0;
reg has_been_off = 1'b0;

always @(posedge clk) begin
  passing <= occupies;
  has_been_off <= has_been_off || ascr_demand;
  may_overrun <= has_passed ? 4'd0 : ascr_demand ? LOCK_CYCLES : may_overrun - (may_overrun != 0);

  if (may_overrun != 0) `PROVE(!far_signal_fed);

  `COVER(has_been_off && far_signal_fed);
end
