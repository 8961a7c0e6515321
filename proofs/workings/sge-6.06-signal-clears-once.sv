// claim: Once the signal has gone back to ON, a train has entered or the module has stopped, the signal needs a fresh Line Closed.
// clause: SGE 6.06, SGE 6.07
// bench: sge_line
// modules: sge

reg spent = 1'b1, was_fed = 1'b0, cleared_before = 1'b0;
wire put_back = was_fed && !ascr_demand;

always @(posedge clk) begin
  was_fed <= ascr_demand;
  spent <= !aztr_d_up || !running || ((spent || put_back) && !(line_closed_arrived && asgncr_up));
  cleared_before <= cleared_before || put_back;

  if (spent) `PROVE(!ascr_demand);
  // Line Closed is sent only when the last Line Clear has been worked off or cancelled.
  if (far_lnpr_demand) `PROVE($past(at_line_closed && !tcfr));

  `COVER(cleared_before && ascr_demand);
end
