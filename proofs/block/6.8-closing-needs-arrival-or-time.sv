// claim: The block closes only after an arrival, or a co-operated cancellation and its whole time with the section clear.
// clause: 6.8, 6.10, 6.11
// bench: line
// modules: single double

// An arrival: with the home control reversed, out of an occupied section on to HSAT, then HSBT.
reg from_section = 1'b0, on_first_track = 1'b0, arrived = 1'b0;
// Cycles for which the section has been clear since a cancellation with co-operation.
reg [2:0] cancelled_for = 3'd0;

wire cancelling = co_op_arrived && sm_key_up && bell_button_up && cancel_button_up;
wire arrives = on_first_track && hsgncr_down && hsatpr_up && hsbtpr_down;
wire time_has_run = cancelled_for > SHORT_CANCEL_CYCLES;

// A step of the arrival is done only after it has been made, as 6.8-arrival-timers shows.
always @* if (step_time_done) assume (tar_step);  // Proof 6.8-arrival-timers
always @* if (occupation_time_done) assume (tasr);  // Proof 6.8-arrival-timers

`WHOLE_FEED(closed_rightly, tcfr_release_demand,
            aztr_r_up && tcfxr_down && cancel_button_down && (arrived || cancelled_for >= SHORT_CANCEL_CYCLES));

always @(posedge clk) begin
  from_section <= aztr_r_down || (from_section && hsgncr_down);
  on_first_track <= tcfr && (on_first_track || ((aztr_r_down || from_section) && hsgncr_down && hsatpr_down && hsbtpr_up));
  arrived <= tcfr && (arrived || arrives);
  if (!tcfr || !aztr_r_up) cancelled_for <= 3'd0;
  else if (!time_has_run && (cancelling || cancelled_for != 3'd0)) cancelled_for <= cancelled_for + 3'd1;

  `PROVE(closed_rightly);

  `COVER($rose(tcfr_release_demand) && !arrived);
end
