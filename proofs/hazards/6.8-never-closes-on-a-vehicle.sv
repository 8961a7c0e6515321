// claim: The block never closes under any vehicle, signalled or not, that has been in the section for 2 s, even if a latch sticks and frees itself.
// clause: 6.8, 6.2, 6.6
// bench: railway
//
// The module stops when a latch's timer has run for 1.02 s: see 3.8.1-latch-feed-is-cut-off. So 2 s
// hold a moment when that timer is not running and the latch is at rest.

wire vehicle_behind, vehicle_ahead;
outlasting behind (.clk, .run(receive_occupied), .undisturbed(!tcfr_fed && !tcfr_coasting), .lasted(vehicle_behind));
outlasting ahead (.clk, .run(dispatch_occupied), .undisturbed(!tgtr_fed && !tgtr_coasting), .lasted(vehicle_ahead));
reg release_stuck = 1'b0, stuck_under_a_vehicle = 1'b0;

always @(posedge clk) if (IS_X && latches_left_alone) begin
  `PROVE(!(receiver_closes && vehicle_behind));
  `PROVE(!(sender_closes && vehicle_ahead));

  // TCFR sticks as it is released, a vehicle enters and stays, and the block closes only after that.
  release_stuck <= tcfr && (release_stuck || tcfr_sticks);
  stuck_under_a_vehicle <= tcfr && (stuck_under_a_vehicle || (release_stuck && vehicle_behind));
  `COVER(stuck_under_a_vehicle && receiver_closes);
end
