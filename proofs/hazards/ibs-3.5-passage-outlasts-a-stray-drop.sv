// claim: At its real length, the timer of a train's passage past the last stop signal is done only after the shortest running time, less two logic cycles.
// clause: IBS 3.5
// bench: alone
// channels: a b
// modules: ibs

(* anyseq *) wire step, run, running;
wire done;
`PART(passage_time_timer) timer (.due(), .*);

localparam CYCLES = (`OCCUPATION_MS * 64'd32768 / 500 / 540 + 1) / 2 - 2;
reg [$clog2(CYCLES) - 1:0] cycles_run = 0;

always @(posedge clk) begin
  if (step) cycles_run <= !run ? 0 : cycles_run + (cycles_run != CYCLES - 1);

  `PROVE(done == (run && cycles_run == CYCLES - 1));
end
