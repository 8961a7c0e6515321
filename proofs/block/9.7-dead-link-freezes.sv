// claim: No latch starts to move unless a relay from the far end is up, and a stopped module feeds nothing.
// clause: 9.7.1, 10.8.1
// bench: line
// modules: single double

wire link_alive = tcfxr_up || tcfcr_up || tgtyr_up || asgncpr_up || tgtzr_up;
wire [3:0] coils = {tgtr_pick_demand, tgtr_release_demand, tcfr_pick_demand, tcfr_release_demand};
reg [3:0] coils_before = 4'd0;
reg stopped = 1'b1;

always @(posedge clk) begin
  coils_before <= coils;
  stopped <= !running;

  if ((coils & ~coils_before) != 4'd0 || signal_demand) `PROVE($past(link_alive));
  if (stopped) `PROVE(coils == 4'd0 && sending == 0 && !signal_demand && !ascr_demand);

  `COVER(tgtr && !link_alive);
end
