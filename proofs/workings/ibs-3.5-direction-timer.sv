// claim: At its real length, the direction timer is done only after 3.7 s of running without a break.
// clause: IBS 3.5
// bench: alone
// channels: a b
// modules: ibs

(* anyseq *) wire step, run, running;
(* hierconn *) wire [7:0] \timer.count ;
(* hierconn *) wire \timer.in_earnest ;
wire done;
`PART(direction_time_timer) timer (.due(), .*);

// A logic cycle is never under 539 clocks of a sound channel.
localparam LEAST_CYCLES = 37 * 32768 / 10 / 539 + 1;
reg [7:0] cycles_run = 8'd0;

always @(posedge clk) begin
  if (step) cycles_run <= !run ? 8'd0 : cycles_run + !done;

  if (done) `PROVE(run && cycles_run >= LEAST_CYCLES);
  // Lemma
  `PROVE(\timer.in_earnest  == (cycles_run != 0) && (!\timer.in_earnest || \timer.count  == cycles_run));

  `COVER(done);
end
