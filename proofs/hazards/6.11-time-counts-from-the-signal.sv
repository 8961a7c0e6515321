// claim: At its real length, a cancellation lasts 120 s beyond the 3.5 s that the slowest link takes to withdraw the grant.
// clause: 6.11
// bench: alone
// channels: a b
// modules: single double
//
// The hazards' railway relies on this. The sender can clear its signal just after it has co-operated.

(* anyseq *) wire step, run, running;
wire done;
`PART(cancel_time_timer) timer (.due(), .*);

// A logic cycle is never under 539 clocks of a sound channel.
localparam LEAST_CYCLES = (`CANCEL_CLOCKS + 35 * 32768 / 10) / 539 + 1;
reg [$clog2(`CANCEL_CYCLES) - 1:0] cycles_run = 0;

always @(posedge clk) begin
  if (step) cycles_run <= !run ? 0 : cycles_run + (cycles_run != `CANCEL_CYCLES - 1);

  if (done) `PROVE(run && cycles_run >= LEAST_CYCLES);
end
