// claim: At their real lengths, a step of an arrival counts within a logic cycle of its setting, and an occupation only after 3.45 s and within three cycles of its setting.
// clause: 6.8
// bench: alone
// channels: a b

(* anyseq *) wire step, run, running;
wire step_counts, occupation_counts;
`PART(step_time_timer) step_timer (.done(step_counts), .due(), .*);
`PART(occupation_time_timer) occupation_timer (.done(occupation_counts), .due(), .*);

// Logic cycles in a time, to the nearest. Each end of an occupation is seen up to one late, so it is timed two short.
localparam STEP_CYCLES = (`ARRIVAL_STEP_MS * 64'd32768 / 500 / 540 + 1) / 2;
localparam OCCUPATION_CYCLES = (`OCCUPATION_MS * 64'd32768 / 500 / 540 + 1) / 2 - 2;
reg [$clog2(OCCUPATION_CYCLES) - 1:0] cycles_run = 0;
reg [$clog2(STEP_CYCLES) - 1:0] step_cycles_run = 0;

always @(posedge clk) begin
  if (step) cycles_run <= !run ? 0 : cycles_run + (cycles_run != OCCUPATION_CYCLES - 1);
  if (step) step_cycles_run <= !run ? 0 : step_cycles_run + (step_cycles_run != STEP_CYCLES - 1);

  `PROVE(step_counts == (run && step_cycles_run == STEP_CYCLES - 1));
  `PROVE(occupation_counts == (run && cycles_run == OCCUPATION_CYCLES - 1));
  // A logic cycle is never under 539 clocks of a sound channel.
  `PROVE(OCCUPATION_CYCLES * 539 >= 3450 * 32768 / 1000);
end
