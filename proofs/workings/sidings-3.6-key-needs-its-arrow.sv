// claim: A siding key is freed only on SCK with the SM key in: the slip key while TGT shows, and the catch key while TCF does.
// clause: SIDINGS 3.6
// bench: line
// modules: sidings

always @(posedge clk) begin
  if (slip_key_release_demand || catch_key_release_demand) `PROVE($past(sck_button_up && sm_key_up));
  // Whatever the flasher does, so a flashing arrow will not do.
  if (slip_key_release_demand) `PROVE(tgt_green_lamp || tgt_red_lamp);
  if (catch_key_release_demand) `PROVE(tcf_green_lamp || tcf_red_lamp);

  `COVER(slip_key_release_demand);
end
