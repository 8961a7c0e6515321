// claim: An entry on line clear shows as train on line, and never as line clear or line closed.
// clause: 6.6
// bench: line
// modules: single double

reg sent_train = 1'b0, coming_train = 1'b0;

always @(posedge clk) begin
  sent_train   <= running && tgtr_up && !aztr_d_up;
  coming_train <= running && tcfr_up && !aztr_r_up;

`ifdef IBS
  // With the direction lost in a stop, a train in either section shows.
  `PROVE(tgt_red_lamp == sent_train || (tgt_red_lamp && !dgr));
  `PROVE(tcf_red_lamp == coming_train || (tcf_red_lamp && !dcr));
  // The one LINE CLOSED lamp is for the block-controlled section.
  if (tgt_green_lamp || (line_closed_lamp && !dcr)) `PROVE($past(aztr_d_up));
  if (tcf_green_lamp || (line_closed_lamp && !dgr)) `PROVE($past(aztr_r_up));
`else
  `PROVE(tgt_red_lamp == sent_train);
  `PROVE(tcf_red_lamp == coming_train);
  if (tgt_green_lamp || line_closed_d_lamp) `PROVE($past(aztr_d_up));
  if (tcf_green_lamp || line_closed_r_lamp) `PROVE($past(aztr_r_up));
`endif

  `COVER(tgt_red_lamp);
end
