// claim: A pair that has been taken as failed stays so while the module runs, however sound it then looks.
// clause: 3.1.26
// bench: alone
// channels: a b
// method: induction
//
// The timer may be done at any moment, so this does not rest on it.

localparam N = `INPUTS;
(* anyseq *) wire runs_next, both_made, both_made_time_done;
(* anyconst *) wire [4:0] pair;
reg running = 1'b0, taken = 1'b0;
reg [6:0] turn = 7'd0;
wire front_turn = turn < N, step = turn == 2 * N, back_turn = !front_turn && !step;
wire [N - 1:0] failed;
wire trusted, pair_suspect;
`PART(pair_guard) guard (.corrupt(), .*);

wire its_turn = turn == 2 * N - 1 - pair;

always @* assume (pair < N);  // Case

always @(posedge clk) begin
  turn <= step ? 7'd0 : turn + 7'd1;
  if (step) running <= runs_next;
  taken <= running && (taken || its_turn && both_made && both_made_time_done);
end

// Where the pair's mark has got to in the circulating register.
wire [6:0] moved = pair + turn;
wire is_marked = moved < N ? failed[moved] : moved < 2 * N ? !failed[moved - N] : failed[moved - 2 * N];

always @* begin
  if (its_turn && running && taken) `PROVE(!trusted);

  // Lemmas
  `PROVE(turn <= 2 * N);
  if (running && taken) `PROVE(is_marked);

  `COVER(its_turn && running && taken);
end
