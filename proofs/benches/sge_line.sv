// Two SGE instruments and the link between them. One clock is one logic cycle.
//
// Whatever is not restricted here may do anything in any cycle, and a module may stop and restart.
// The property is included in the station, so it is proved at both.

`include "link.sv"

module station #(parameter IS_X = 0) (input wire clk, input wire [2:0] arriving, output wire [2:0] sending);
  `include "block_wires.svh"
  `BLOCK block (.*);

  // The UFSBI's relays pick only for what has arrived. They may drop at any time: a link failure.
  wire line_clear_arrived, train_on_line_arrived, line_closed_arrived;
  assign {line_clear_arrived, train_on_line_arrived, line_closed_arrived} = arriving;
  assign sending = {far_lcpr_demand, far_tolpr_demand, far_lnpr_demand};
  always @* assume (({lcpr_up, tolpr_up, lnpr_up} & ~arriving) == 3'd0);  // Condition 14

  // TCFR moves, after any delay, while its coil is fed, and may finish after the module has stopped.
  (* anyseq *) wire tcfr_moves;
  reg tcfr = 1'b0;
  reg [1:0] travelling = 2'd0;
  wire [1:0] fed = {tcfr_pick_demand, tcfr_release_demand} | (running ? 2'd0 : travelling);
  always @(posedge clk) begin
    travelling <= running ? 2'd0 : fed;
    if (tcfr_moves) tcfr <= fed[1] | (tcfr & !fed[0]);
  end

  // The commutator turns one position at a time, and only while its lock is released.
  (* anyseq *) wire turns, to_the_right;
  reg at_train_on_line = 1'b0, at_line_clear = 1'b0;
  wire at_line_closed = !at_train_on_line && !at_line_clear;
  always @(posedge clk) if (turns && commutator_release_demand) begin
    at_line_clear    <= to_the_right && !at_train_on_line;
    at_train_on_line <= !to_the_right && !at_line_clear;
  end

  // Any contact of these two may be seen open at any time, but none is seen falsely made.
  wire [3:0] really = {tcfr, at_line_clear, at_line_closed, at_train_on_line};
  wire [3:0] seen_up = {tcfr_up, commutator_clear_up, commutator_closed_up, commutator_tol_up};
  wire [3:0] seen_down = {tcfr_down, commutator_clear_down, commutator_closed_down, commutator_tol_down};
  always @* assume ((seen_up & ~really) == 4'd0 && (seen_down & really) == 4'd0);  // Condition 14

`ifdef CALM
  // Only for telling a counterexample: the same fault, if it can be had with nothing else amiss.
  always @* assume (running && tcfr_moves && seen_up == really && seen_down == ~really);  // Case
`endif

  `include "property.sv"
endmodule

module bench (input wire clk);
  wire [2:0] from_x, from_y, at_x, at_y;
  link #(3) x_to_y (.clk, .sent(from_x), .arriving(at_y));
  link #(3) y_to_x (.clk, .sent(from_y), .arriving(at_x));
  station #(.IS_X(1)) X (.clk, .sending(from_x), .arriving(at_x));
  station #(.IS_X(0)) Y (.clk, .sending(from_y), .arriving(at_y));
endmodule
