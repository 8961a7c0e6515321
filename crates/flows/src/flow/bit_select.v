// A Yosys techmap rule: `bus[index]` is 0 past the end of the bus, with the range test written out.
// Synthesis may put anything there. With the test as a wire of its own, the prover finds and proves
// that the index never gets that far, which its induction needs.
(* techmap_celltype = "$shiftx" *)
module bit_select (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  wire _TECHMAP_FAIL_ = Y_WIDTH != 1;
  wire negative = B_SIGNED && B[B_WIDTH-1];
  wire [A_WIDTH-1:0] shifted = A >> B;
  assign Y = (!negative && B < A_WIDTH) & shifted[0];
endmodule
