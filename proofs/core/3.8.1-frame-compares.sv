// claim: A sound frame passes its CRC, shows exactly the fields that differ, and gives the agreed inputs, with a distrusted pair as neither.
// clause: 3.8.1
// bench: alone
// channels: a b
// method: one-frame

`include "frame.svh"

reg marked = 1'b0;
always @(posedge clk) marked <= marked || mark;

wire [`INPUTS - 1:0] fronts = own_fronts & far_fronts, backs = own_backs & far_backs;

always @* begin
  assume (!flipped);  // Case
  if (verdict) begin
    `PROVE(!crc_wrong && !false_mark && mark_missed == !marked);
    `PROVE(wrong_partner == (own_header[29] == far_header[29] || own_header[27:1] != far_header[27:1]));
    `PROVE(running_differs == (own_header[0] != far_header[0]));
    `PROVE(state_differs == (own_state != far_state));
    `PROVE(contacts_differ == (own_contacts != far_contacts));
    `PROVE(up == (fronts & ~backs & trusted_pairs) && down == (backs & ~fronts & trusted_pairs));
  end
  // The failed-pair guard gets a turn for each front contact, and then for each back contact.
  `PROVE(back_turn == (slot > 160 - `INPUTS && slot <= 160));
  `PROVE(front_turn == (slot > 160 - 2 * `INPUTS && slot <= 160 - `INPUTS));
  if (back_turn) `PROVE(both_made == (fronts[pair] && backs[pair]));

  `COVER(verdict && !wrong_partner && !state_differs && !mark_missed);
end
