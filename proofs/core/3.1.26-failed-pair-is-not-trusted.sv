// claim: Once both contacts of a pair have been made for 1.01 s, that input reads neither until the module is restarted, and no other pair is distrusted.
// clause: 3.1.26
// bench: alone
// channels: a b
// method: induction
//
// One clock is one logic cycle. Every other pair may do anything meanwhile.

(* anyseq *) wire running;
(* anyseq *) wire [`INPUTS - 1:0] fronts, backs;
(* anyconst *) wire [4:0] pair;
(* hierconn *) wire [5:0] \timer.count ;
wire [`INPUTS - 1:0] agreed_up = fronts & ~backs, agreed_down = backs & ~fronts, both_made = fronts & backs;
wire [`INPUTS - 1:0] up, down, failed;
wire step = 1'b1, pair_suspect, both_made_time_done;
`PART(pair_guard) guard (.*);
`PART(both_made_time_timer) timer (.run(pair_suspect), .done(both_made_time_done), .*);

localparam CYCLES = 101 * 32768 / 100 / 541;
reg [5:0] made_for = 6'd0;
reg ever_both_made = 1'b0;

always @* assume (pair < `INPUTS);

always @(posedge clk) begin
  if (!running) made_for <= 6'd0;
  else if (made_for != CYCLES) made_for <= both_made[pair] ? made_for + 6'd1 : 6'd0;
  ever_both_made <= running && (ever_both_made || both_made[pair]);
end

always @* begin
  if (made_for == CYCLES) `PROVE(!up[pair] && !down[pair] && failed[pair]);
  // Not even if both its contacts have been open.
  if (!ever_both_made) `PROVE(up[pair] == agreed_up[pair] && down[pair] == agreed_down[pair]);

  // Lemmas
  `PROVE(made_for <= CYCLES && \timer.count < CYCLES);
  if (failed[pair]) `PROVE(ever_both_made);
  if (!failed[pair]) `PROVE(\timer.count >= made_for);

  `COVER(made_for == CYCLES && agreed_up[pair]);
end
