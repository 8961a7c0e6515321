// claim: At its real length, the counter's pulse lasts its setting, to the nearest logic cycle.
// clause: 7.3, 8.3
// bench: alone
// channels: a b
// modules: single double
//
// A real counter may miss a shorter pulse, though the simulated one would count it.

(* anyseq *) wire step, run, running;
wire done;
`PART(counter_pulse_timer) timer (.due(), .*);

localparam CYCLES = (`COUNTER_PULSE_MS * 32768 / 500 / 540 + 1) / 2;
reg [7:0] cycles_run = 8'd0;

always @(posedge clk) begin
  if (step) cycles_run <= !run ? 8'd0 : cycles_run + (cycles_run != CYCLES - 1);

  `PROVE(done == (run && cycles_run == CYCLES - 1));
end
