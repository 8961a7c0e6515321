// TCFR, TGTR and the SGE commutator: where they really are, and how the module sees them.

wire tcfr_may_be_moved = movable[IS_X], tgtr_may_be_moved = movable[2 + IS_X];

wire tcfr, tcfr_sticks, tcfr_coasting, tcfr_fed, tcfr_contact_fails;
latch tcfr_relay (.clk, .running, .pick(tcfr_pick_demand), .release_(tcfr_release_demand),
                  .latched(tcfr), .sticks(tcfr_sticks), .coasting(tcfr_coasting),
                  .may_be_moved(tcfr_may_be_moved));
contacts tcfr_contacts (tcfr, tcfr_up, tcfr_down, tcfr_contact_fails);
`PART(latch_read_back) tcfr_read_back (
  .clk, .step, .running, .latch_up(tcfr_up), .latch_down(tcfr_down), .latch_fed(tcfr_fed),
  .latch_pick_demand(tcfr_pick_demand), .latch_release_demand(tcfr_release_demand)
);

`ifdef SGE
wire tgtr = 1'b0, tgtr_sticks = 1'b0, tgtr_coasting = 1'b0, tgtr_fed = 1'b0, tgtr_contact_fails = 1'b0;

// The commutator turns one position at a time, and only while its lock is released.
(* anyseq *) wire turns, to_the_right;
reg at_train_on_line = 1'b0, at_line_clear = 1'b0;
wire at_line_closed = !at_train_on_line && !at_line_clear;
always @(posedge clk) if (turns && commutator_release_demand) begin
  at_line_clear    <= to_the_right && !at_train_on_line;
  at_train_on_line <= !to_the_right && !at_line_clear;
end
contacts clear_contacts  (at_line_clear, commutator_clear_up, commutator_clear_down);
contacts closed_contacts (at_line_closed, commutator_closed_up, commutator_closed_down);
contacts tol_contacts    (at_train_on_line, commutator_tol_up, commutator_tol_down);
`else
wire tgtr, tgtr_sticks, tgtr_coasting, tgtr_fed, tgtr_contact_fails;
latch tgtr_relay (.clk, .running, .pick(tgtr_pick_demand), .release_(tgtr_release_demand),
                  .latched(tgtr), .sticks(tgtr_sticks), .coasting(tgtr_coasting),
                  .may_be_moved(tgtr_may_be_moved));
contacts tgtr_contacts (tgtr, tgtr_up, tgtr_down, tgtr_contact_fails);
`PART(latch_read_back) tgtr_read_back (
  .clk, .step, .running, .latch_up(tgtr_up), .latch_down(tgtr_down), .latch_fed(tgtr_fed),
  .latch_pick_demand(tgtr_pick_demand), .latch_release_demand(tgtr_release_demand)
);
`endif

wire latch_sticks = tcfr_sticks || tgtr_sticks;

// The block closes at an end when its latch is released.
wire latches_left_alone = movable == 4'd0;
reg tcfr_was_latched = 1'b0, tgtr_was_latched = 1'b0;
always @(posedge clk) {tcfr_was_latched, tgtr_was_latched} <= {tcfr, tgtr};
wire receiver_closes = tcfr_was_latched && !tcfr, sender_closes = tgtr_was_latched && !tgtr;
