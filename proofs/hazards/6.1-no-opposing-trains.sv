// claim: Trains are never admitted to a single line from both ends, by signals that are off or by ones put back less than 120 s ago, even if a latch is moved while a module is off.
// clause: 6.1, 6.3, 6.11
// bench: railway
// modules: single

reg has_overrun = 1'b0;

always @(posedge clk) if (IS_X) begin
  has_overrun <= has_overrun || (train_coming_to_near ? train_enters_near && !last_stop_off : train_overruns);

  `PROVE(traffic == 0 || far_traffic == 0);

  // A train overruns this end's signal, and a later one comes the other way.
  `COVER(has_overrun && (far_train_in_block || far_train_in_near));
end
