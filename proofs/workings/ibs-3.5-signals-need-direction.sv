// claim: Both signals and the enquiry need the direction going, a grant needs it coming, and the last stop signal clears once for each reversal of the controls.
// clause: IBS 3.5
// bench: line
// modules: ibs

reg used = 1'b1;  // The near section, since the controls were last normal

always @(posedge clk) begin
  used <= !aztr_n_up || !running || (used && !asgncr_up);

  if (ascr_demand) `PROVE(dgr && !used && $past(consent_arrived));
  if (ibscr_demand || far_tcfxr_demand) `PROVE(dgr);
  if (tcfr_pick_demand || far_tgtyr_demand || far_dcpr_demand) `PROVE(dcr);

  // The last stop signal needs no line clear.
  `COVER(ascr_demand && !tgtr);
end
