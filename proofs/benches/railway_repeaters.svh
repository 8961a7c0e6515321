// The repeaters of the tracks and signals, and their supply. It may dip in any pattern, and each
// repeater may then be held up or not, whatever the others do.

(* anyseq *) wire home_control, hsat_occupied, hsbt_occupied, supply_on;
(* anyseq *) wire [5:0] lets_go;
wire [5:0] held = ~lets_go | {6{supply_on}};

wire [7:0] failing;
contacts hsatpr (held[0] && !hsat_occupied, hsatpr_up, hsatpr_down, failing[0]);
contacts hsgncr (held[1] && !home_control, hsgncr_up, hsgncr_down, failing[1]);
contacts asgncr (held[2] && controls_normal, asgncr_up, asgncr_down, failing[2]);
contacts ascr   (last_stop_off, ascr_up, ascr_down, failing[3]);
`ifdef SGE
assign failing[4] = 1'b0;
`else
contacts hsbtpr (held[3] && !hsbt_occupied, hsbtpr_up, hsbtpr_down, failing[4]);
`endif
`ifdef IBS
contacts aztr_f (held[4] && !dispatch_occupied, aztr_f_up, aztr_f_down, failing[5]);
contacts aztr_n (held[5] && !receive_occupied, aztr_n_up, aztr_n_down, failing[6]);
contacts ibscr  (block_signal_off, ibscr_up, ibscr_down, failing[7]);
`elsif SINGLE
contacts aztr   (held[4] && !dispatch_occupied, aztr_up, aztr_down, failing[5]);
assign failing[7:6] = 2'd0;
`else
contacts aztr_d (held[4] && !dispatch_occupied, aztr_d_up, aztr_d_down, failing[5]);
contacts aztr_r (held[5] && !receive_occupied, aztr_r_up, aztr_r_down, failing[6]);
assign failing[7] = 1'b0;
`endif
wire contact_fails = failing != 0 || tcfr_contact_fails || tgtr_contact_fails;

// The supply-proving relay feeds the repeaters' contacts, and is down whenever one may have let go.
wire [3:0] axle_counter_contacts =
`ifdef IBS
  {aztr_n_up, aztr_n_down, aztr_f_up, aztr_f_down};
`elsif SINGLE
  {aztr_up, aztr_down};
`else
  {aztr_d_up, aztr_d_down, aztr_r_up, aztr_r_down};
`endif
`ifdef SGE
wire hsbtpr_up = 1'b0, hsbtpr_down = 1'b0;
`endif
wire repeater_is_read = |{axle_counter_contacts, hsatpr_up, hsatpr_down, hsbtpr_up, hsbtpr_down,
                          hsgncr_up, hsgncr_down, asgncr_up, asgncr_down};
always @* assume (supply_on || !repeater_is_read);  // Condition 15
