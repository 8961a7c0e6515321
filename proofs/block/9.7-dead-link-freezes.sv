// claim: No latch is fed unless a relay from the far end is up, and a stopped module feeds nothing.
// clause: 9.7.1, 10.8.1
// bench: line
// modules: single double

wire link_alive = tcfxr_up || tcfcr_up || tgtyr_up || asgncpr_up || tgtzr_up;
wire [3:0] coils = {tgtr_pick_demand, tgtr_release_demand, tcfr_pick_demand, tcfr_release_demand};
reg stopped = 1'b1;
`WHOLE_FEED(taken_alive, tgtr_pick_demand, link_alive);
`WHOLE_FEED(given_up_alive, tgtr_release_demand, link_alive);
`WHOLE_FEED(granted_alive, tcfr_pick_demand, link_alive);
`WHOLE_FEED(closed_alive, tcfr_release_demand, link_alive);

always @(posedge clk) begin
  stopped <= !running;

  `PROVE(taken_alive && given_up_alive && granted_alive && closed_alive);
  if (signal_demand) `PROVE($past(link_alive));
  if (stopped) `PROVE(coils == 4'd0 && sending == 0 && !signal_demand && !ascr_demand);

  `COVER(tgtr && !link_alive);
end
