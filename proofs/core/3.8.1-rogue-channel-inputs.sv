// claim: With the other channel doing anything at all, this channel never steps on a contact that it did not itself see made.
// clause: 3.8.1
// bench: channel
// channels: a b
// method: induction

(* hierconn *) wire \dut.tick , \dut.step , \dut.verdict ;
(* hierconn *) wire [1:0] \dut.cycle_clock.beat ;
(* hierconn *) wire [7:0] \dut.slot ;
(* hierconn *) wire [`INPUTS - 1:0] \dut.fronts , \dut.backs , \dut.pair_guard.up , \dut.pair_guard.down ,
                                    \dut.agreement.front , \dut.agreement.back ;

wire [63:0] own_contacts = {\dut.fronts , \dut.backs };
wire [63:0] agreed = {\dut.agreement.front , \dut.agreement.back };
wire [8:0] ticks = \dut.slot + !\dut.tick ;
// Bits of the contact field still to be heard, and those of `agreed` that it has filled.
wire [6:0] to_come = ticks > 161 ? 7'd0 : 161 - ticks;
wire [63:0] filled = {58{1'b1}} >> to_come;

always @* begin
  if (\dut.step || \dut.verdict ) begin
    `PROVE((\dut.pair_guard.up & ~\dut.fronts ) == 0);
    `PROVE((\dut.pair_guard.down & ~\dut.backs ) == 0);
  end

  // Lemmas
  `PROVE(\dut.cycle_clock.beat < 3 && \dut.slot < 180);
  if (ticks >= 103) `PROVE((agreed & filled & ~(own_contacts >> to_come)) == 0);
  if (ticks >= 103 && ticks < 161 && frame_out) `PROVE(own_contacts[to_come - 1]);
end
