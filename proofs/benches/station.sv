// One station: the generated block logic in free surroundings. One clock is one logic cycle.
//
// Whatever is not restricted here may do anything in any cycle: every button, key, track and
// signal relay may read up, down or neither, and the module may stop and restart. The property
// is included at the end, so it is proved at both stations and sees their wires by name.

module station #(parameter IS_X = 0) (
  input  wire clk,
  input  wire recovery_begins,          // Used only by the proof that there is no deadlock
  input  wire [`WORD - 1:0] arriving,   // The far end's UFSBI inputs, as they reach this end
  input  wire [`WORD - 1:0] in_flight,  // Those of this end that are still somewhere on the link
  input  wire link_prompt,              // Each word crossed the link in the last cycle
  input  wire far_tgtr,
  input  wire far_tcfr,
  input  wire [3:0] far_traffic,
  output wire [3:0] traffic,            // With an intermediate block: direction, signals, trains
  output wire [`WORD - 1:0] sending,
  output reg  tgtr = 1'b0,              // Where the latched relays really are
  output reg  tcfr = 1'b0
);

  `include "block_wires.svh"
  `BLOCK block (.*);

  // The UFSBI's relays pick only for what has arrived. They may drop at any time: a link failure.
  wire enquiry_arrived, co_op_arrived, grant_arrived, normal_arrived, closed_arrived;
  assign {enquiry_arrived, co_op_arrived, grant_arrived, normal_arrived, closed_arrived} = arriving[4:0];
  assign sending[4:0] = {far_tcfxr_demand, far_tcfcr_demand, far_tgtyr_demand, far_asgncpr_demand,
                         far_tgtzr_demand};
  // No relay repeats this bit. It tells a property how the far signals stood when the word left.
  reg signals_were_normal = 1'b0;
  always @(posedge clk) signals_were_normal <= asgncr_up && hsgncr_up;
  assign sending[`WORD - 1] = signals_were_normal && sending[`WORD - 2:0] != 0;
  wire far_signals_normal = arriving[`WORD - 1];
  wire own_grant_in_flight = in_flight[2];
  always @* begin
    if (tcfxr_up)   assume (enquiry_arrived);  // Condition 14
    if (tcfcr_up)   assume (co_op_arrived);  // Condition 14
    if (tgtyr_up)   assume (grant_arrived);  // Condition 14
    if (asgncpr_up) assume (normal_arrived);  // Condition 14
    if (tgtzr_up)   assume (closed_arrived);  // Condition 14
  end

  // A latch moves, after any delay, while its coil is fed, and may finish its travel after the
  // module has stopped. Either of its contacts may be seen open at any time.
  (* anyseq *) wire tgtr_moves, tcfr_moves;
  reg [3:0] travelling = 4'd0;
  wire [3:0] fed = {tgtr_pick_demand, tgtr_release_demand, tcfr_pick_demand, tcfr_release_demand}
                   | (running ? 4'd0 : travelling);
  always @(posedge clk) begin
    travelling <= running ? 4'd0 : fed;
    if (tgtr_moves) tgtr <= fed[3] | (tgtr & !fed[2]);
    if (tcfr_moves) tcfr <= fed[1] | (tcfr & !fed[0]);
  end
  always @* begin
    if (tgtr_up)   assume (tgtr);  // Condition 14
    if (tgtr_down) assume (!tgtr);  // Condition 14
    if (tcfr_up)   assume (tcfr);  // Condition 14
    if (tcfr_down) assume (!tcfr);  // Condition 14
  end

  // The cancellation time is shortened. The timer's own proof gives the same rule at its real length.
  localparam SHORT_CANCEL_CYCLES = 4;
  wire cancel_time_has_run;
  short_timer #(SHORT_CANCEL_CYCLES) cancel_timer (.clk, .run(ejr), .has_run(cancel_time_has_run));
  always @* if (cancel_time_done) assume (cancel_time_has_run);  // Proof 6.11-timer

`ifdef IBS
  `include "intermediate_block.svh"
`else
  assign traffic = 4'd0;
  // The signal that needs line clear.
  wire signal_demand = ascr_demand, signals_on = ascr_down;
`ifdef SINGLE
  // On single line, the dispatch line and the receive line are one.
  wire aztr_d_up = aztr_up, aztr_r_up = aztr_up, aztr_r_down = aztr_down;
`endif
`endif

`ifdef SINGLE
  wire line_closed_d_lamp = line_closed_lamp, line_closed_r_lamp = line_closed_lamp;
  wire keys_normal = shunt_key_up && shunt_release_key_down;
`else
  wire keys_normal = lcb_key_up;
`endif

`ifdef CALM
  // Only for telling a counterexample: the same fault, if it can be had with nothing else amiss.
  always @* assume (running && tgtr_moves && tcfr_moves && tgtr_up == tgtr && tcfr_up == tcfr);  // Case
  always @* assume (tgtr_down == !tgtr && tcfr_down == !tcfr);  // Case
`endif

  `include "property.sv"

endmodule
