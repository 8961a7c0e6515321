// claim: Whenever the repeaters read neither up nor down, as they do in a dip, all that was half made of an arrival is lost.
// clause: 6.8
// bench: one_step
// modules: single double

wire is_cut_off = !receive_occupied && !hsgncr_down && !hsatpr_down && !hsbtpr_down;

always @(posedge clk) if (running) begin
  // A step that has just lasted its time was whole before the dip.
  if (is_cut_off && !step_time_done) `PROVE(!tasr && !tar_step && !tar1 && tar2 <= was_tar2);

  `COVER(is_cut_off && was_tar1 && !tar1);
end
