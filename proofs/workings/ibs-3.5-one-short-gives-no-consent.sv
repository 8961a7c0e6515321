// claim: With any one contact of the direction switch shorted or open, the module reads going or coming only where the switch is.
// clause: IBS 3.5, 3.1.26
// bench: alone
// channels: a b
// modules: ibs

localparam CENTRE = 0, GOING = 1, COMING = 2;
(* anyseq *) wire [1:0] position, faulty;
(* anyseq *) wire fails_made;
always @* assume (position <= COMING);  // Condition 25

wire [3:0] sound = 4'd1 << position, fault = 4'd1 << faulty;
wire [3:0] made = fails_made ? sound | fault : sound & ~fault;
wire front, back;
`PART(centre_contact) switch (
  .switch_centre(made[CENTRE]), .switch_front(made[GOING]), .switch_back(made[COMING]),
  .switch_front_checked(front), .switch_back_checked(back)
);

always @(posedge clk) begin
  if (front && !back) `PROVE(position == GOING);
  if (back && !front) `PROVE(position == COMING);
  // A sound switch is read truly.
  if (made == sound) `PROVE({back, front} == sound[COMING:GOING]);

  `COVER(position == CENTRE && made[COMING]);
end
