// Two stations and the link between them.

`ifdef IBS
`define WORD 7
`else
`define WORD 6
`endif

`include "station.sv"
`include "link.sv"

module bench (input wire clk);
  (* anyseq *) wire recovery_begins;
  wire [`WORD - 1:0] from_x, from_y, at_x, at_y, x_flight, y_flight;
  wire x_prompt, y_prompt, x_tgtr, x_tcfr, y_tgtr, y_tcfr;
  wire [3:0] x_traffic, y_traffic;
  wire link_prompt = x_prompt & y_prompt;

  link #(`WORD) x_to_y (.clk, .sent(from_x), .arriving(at_y), .in_flight(x_flight), .prompt(x_prompt));
  link #(`WORD) y_to_x (.clk, .sent(from_y), .arriving(at_x), .in_flight(y_flight), .prompt(y_prompt));

  station #(.IS_X(1)) X (
    .clk, .recovery_begins, .link_prompt, .sending(from_x), .arriving(at_x), .in_flight(x_flight),
    .tgtr(x_tgtr), .tcfr(x_tcfr), .far_tgtr(y_tgtr), .far_tcfr(y_tcfr),
    .traffic(x_traffic), .far_traffic(y_traffic)
  );
  station #(.IS_X(0)) Y (
    .clk, .recovery_begins, .link_prompt, .sending(from_y), .arriving(at_y), .in_flight(y_flight),
    .tgtr(y_tgtr), .tcfr(y_tcfr), .far_tgtr(x_tgtr), .far_tcfr(x_tcfr),
    .traffic(y_traffic), .far_traffic(x_traffic)
  );
endmodule
