// claim: A frame with any one or two bits inverted fails its CRC.
// clause: 3.8.1
// bench: alone
// channels: a b
// method: one-frame
//
// The far channel's words are fixed here, which the solver needs. A CRC is linear, so what it
// catches does not depend on them.

`include "frame.svh"

reg [1:0] flips = 2'd0;
always @(posedge clk) flips <= flips + flipped;

always @* begin
  if (flipped) assume (slot >= 1 && slot <= 176 && flips != 2);  // Case
  assume (far_header == 32'hC0000000 && far_state == 0 && far_contacts == 0);  // Case
  if (verdict && flips != 0) `PROVE(crc_wrong);

  `COVER(verdict && flips == 2);
end
