// claim: From every reachable state, with the equipment healthy, normalising and cancelling reaches Line Closed.
// clause: 6.10
// bench: line
// modules: single double
//
// Anything may happen until recovery begins. From then on both SMs follow one routine, counted
// in logic cycles: normalise; Y cancels with X's co-operation; X cancels with Y's.

localparam Y_CANCELS = 14, X_CANCELS = 28, PRESS = 4, FINISHED = 44;

reg [5:0] routine = 6'd0;
wire recovering = routine != 6'd0;
wire y_turn = routine >= Y_CANCELS && routine < Y_CANCELS + PRESS;
wire x_turn = routine >= X_CANCELS && routine < X_CANCELS + PRESS;
wire cancels     = IS_X ? x_turn : y_turn;
`ifdef RACK
// Reading 62: the end that cancels presses its own CO-OP too.
wire co_operates = x_turn || y_turn;
`else
wire co_operates = IS_X ? y_turn : x_turn;
`endif

always @* if (recovering) begin
  // Healthy equipment: every contact tells the truth, and nothing is held up.
  assume (running && link_prompt && tgtr_moves && tcfr_moves && counter_pulse_done);  // Case
  assume (cancel_time_done == cancel_time_has_run);  // Proof 6.11-timer
  assume (tgtr_up == tgtr && tgtr_down == !tgtr && tcfr_up == tcfr && tcfr_down == !tcfr);  // Case
  assume ({tcfxr_up, tcfcr_up, tgtyr_up, asgncpr_up, tgtzr_up} == arriving[4:0]);  // Case
  assume ({tcfxr_down, tcfcr_down, tgtyr_down, asgncpr_down, tgtzr_down} == ~arriving[4:0]);  // Case
  // Line clear of trains, signals and keys normal.
  assume (aztr_d_up && aztr_r_up && hsatpr_up && hsbtpr_up);  // Case
  assume (asgncr_up && hsgncr_up && signals_on && keys_normal && sm_key_up && tgt_button_down);  // Case
`ifdef SIDINGS
  assume (slip_key_up && catch_key_up && sck_button_down);  // Case
`endif
  // The routine's buttons.
  assume (cancels ? bell_button_up && cancel_button_up : bell_button_down && cancel_button_down);  // Case
  assume (co_operates ? co_op_button_up : co_op_button_down);  // Case
end

wire hardest_start = tcfr && far_tcfr;
reg began_hard = 1'b0;

always @(posedge clk) begin
  if (recovering ? routine != FINISHED : recovery_begins) routine <= routine + 6'd1;
  if (!recovering) began_hard <= hardest_start;

  if (routine == FINISHED) `PROVE(!tgtr && !tcfr && line_closed_d_lamp && line_closed_r_lamp);

  `COVER(routine == FINISHED && began_hard);
end
