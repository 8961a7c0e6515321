// claim: Co-operation is sent only on a press of CO-OP made since the last enquiry, with the last stop signal normal.
// clause: 6.10, 7.2.4, 8.2.4
// bench: line
// modules: single double

reg was_released = 1'b0, was_fresh = 1'b0;
wire fresh = was_released || (was_fresh && !far_tcfxr_demand);

always @(posedge clk) begin
  was_released <= running && co_op_button_down;
  was_fresh <= running && fresh;

  if (far_tcfcr_demand) `PROVE(fresh && $past(co_op_button_up && asgncr_up));
`ifndef RACK
  // A relay rack's input 3 has no contact of the SM key.
  if (far_tcfcr_demand) `PROVE($past(sm_key_up));
`endif

  `COVER(far_tcfcr_demand && tgtr);
end
