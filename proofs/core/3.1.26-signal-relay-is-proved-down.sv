// claim: A signal's relay that is neither fed nor proved down for 0.5 s trips the read-back.
// clause: 3.1.26, 6.3
// bench: alone
// channels: a b

(* anyseq *) wire relay_down, relay_demand, running, test_fault;
wire step = 1'b1, relay_unproved, trips;
`PART(relay_read_back) read_back (.*);
`PART(ascr_drop_timer) timer (.run(relay_unproved), .done(trips), .due(), .*);

localparam CYCLES = 32768 / 2 / 541;
wire in_doubt = !relay_down && !relay_demand;
reg [5:0] doubted_for = 6'd0;

always @(posedge clk) begin
  doubted_for <= in_doubt ? doubted_for + (doubted_for != CYCLES - 1) : 6'd0;

  // No self-test of the timer makes it early or late. A test fault never comes at the verdict.
  if (!test_fault) `PROVE(trips == (in_doubt && doubted_for == CYCLES - 1));
end
