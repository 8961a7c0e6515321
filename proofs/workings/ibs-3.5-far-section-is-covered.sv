// claim: The last stop signal is fed only with the far section clear, or with this end's own line clear for it.
// clause: IBS 3.5
// bench: line
// modules: ibs

always @(posedge clk) begin
  if (ascr_demand) `PROVE($past(aztr_f_up || tgtr));

  `COVER(ascr_demand && !aztr_f_up && $past(!aztr_f_up));
end
