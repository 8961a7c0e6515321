// claim: At its real length, the timer is done exactly when it has been run for the whole time without a break, whatever its self-test had counted before.
// clause: 6.11
// bench: alone
// channels: a b
// modules: single double

(* anyseq *) wire step, run, running;
wire done;
`PART(cancel_time_timer) timer (.due(), .*);
`ifdef IBS
wire lock_done;
`PART(approach_lock_time_timer) lock_timer (.done(lock_done), .due(), .*);
always @* `PROVE(lock_done == done);
`endif

reg [$clog2(`CANCEL_CYCLES) - 1:0] cycles_run = 0;
wire whole_time = cycles_run == `CANCEL_CYCLES - 1;

always @(posedge clk) begin
  if (step) cycles_run <= !run ? 0 : whole_time ? cycles_run : cycles_run + 1;

  `PROVE(done == (run && whole_time));
  // A logic cycle is never under 539 clocks of a sound channel.
  `PROVE(`CANCEL_CYCLES * 539 >= `CANCEL_CLOCKS);
end
