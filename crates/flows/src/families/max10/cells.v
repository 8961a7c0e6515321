// The two MAX 10 cells that synth_intel uses. Yosys's own model of dffeas ignores its enable.
// A port or parameter that is not modelled is left out, so that using it is an error.

module fiftyfivenm_lcell_comb (
  input  wire dataa, datab, datac, datad,
  output wire combout
);
  parameter [15:0] lut_mask = 16'h0000;
  parameter sum_lutc_input = "datac";

  wire [7:0] by_d = datad ? lut_mask[15:8] : lut_mask[7:0];
  wire [3:0] by_c = datac ? by_d[7:4] : by_d[3:0];
  wire [1:0] by_b = datab ? by_c[3:2] : by_c[1:0];
  assign combout = dataa ? by_b[1] : by_b[0];
endmodule

module dffeas (
  input  wire clk, d, ena, sclr, sload, asdata, clrn, prn, aload,
  output reg  q
);
  parameter power_up = "low";
  parameter is_wysiwyg = "TRUE";

  initial q = power_up == "high";

  // The design has nothing asynchronous. Were it to, this gate would stay and fail the clock check.
  wire clock = clk & clrn & prn & ~aload;
  always @(posedge clock) if (ena) q <= ~sclr & (sload ? asdata : d);
endmodule
