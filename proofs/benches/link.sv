// One way of the link. Words keep their order. Each may be held for any time or overtaken and
// lost, and up to three different ones may be on their way at once.

module link #(parameter WIDTH = 1) (
  input  wire clk,
  input  wire [WIDTH - 1:0] sent,
  output reg  [WIDTH - 1:0] arriving = 0,
  output wire [WIDTH - 1:0] in_flight,
  output reg  prompt = 1'b0
);
  (* anyseq *) wire [2:0] moves;
  reg  [WIDTH - 1:0] leaving = 0, midway = 0;
  wire [WIDTH - 1:0] next_leaving = moves[0] ? sent : leaving;
  wire [WIDTH - 1:0] next_midway  = moves[1] ? next_leaving : midway;
  always @(posedge clk) begin
    leaving <= next_leaving;
    midway  <= next_midway;
    if (moves[2]) arriving <= next_midway;
    prompt <= &moves;
  end
  assign in_flight = sent | leaving | midway | arriving;
endmodule
