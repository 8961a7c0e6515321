// claim: Channels A and B give the same relays, outputs and lamps for every sequence of inputs.
// clause: 3.8.1
// bench: alone
//
// Nothing is assumed of the relays outside, not even that a latch stays where it was put. So
// what is proved of channel A's block logic holds for channel B's.

`include "block_wires.svh"
`include "channel_b_wires.svh"
wire illegal_state;

`BLOCK   a (.*);
`BLOCK_B b (`B_OUTPUTS, .*);

`ifdef SGE
wire block_closes = b_tar && b_tcfr_release_demand;
`else
wire block_closes = b_jpr120 && b_tcfr_release_demand;
// A timer is done only while it is run, as its own proof shows.
always @* if (cancel_time_done) assume (ejr);  // Proof 6.11-timer
`endif

always @(posedge clk) begin
  `PROVE(results_a == results_b);
  `PROVE(!illegal_state);

  `COVER(block_closes);
end
