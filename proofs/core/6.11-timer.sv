// claim: At its real length, the timer is done exactly when it has been run for the whole time without a break, whatever its self-test had counted before.
// clause: 6.11
// bench: alone
// channels: a b
// modules: single double

(* anyseq *) wire step, run, running;

(* hierconn *) wire [$clog2(`CANCEL_CYCLES) - 1:0] \timer.count ;
(* hierconn *) wire \timer.in_earnest ;
wire done;
`PART(cancel_time_timer) timer (.done(done), .due(), .*);
timed_exactly #(`CANCEL_CYCLES) timer_is (.done(done), .count(\timer.count ), .in_earnest(\timer.in_earnest ), .*);
`ifdef IBS
(* hierconn *) wire [$clog2(`CANCEL_CYCLES) - 1:0] \lock_timer.count ;
(* hierconn *) wire \lock_timer.in_earnest ;
wire lock_done;
`PART(approach_lock_time_timer) lock_timer (.done(lock_done), .due(), .*);
timed_exactly #(`CANCEL_CYCLES) lock_timer_is (.done(lock_done), .count(\lock_timer.count ), .in_earnest(\lock_timer.in_earnest ), .*);
`endif

// A logic cycle is never under 539 clocks of a sound channel.
always @* `PROVE(`CANCEL_CYCLES * 539 >= `CANCEL_CLOCKS);
