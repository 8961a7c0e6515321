// claim: An enquiry is granted exactly when the line is closed and clear, and the signals and keys are normal at both ends. The grant is sent only while it stands unused, with the overlap clear.
// clause: 3.8.2.2, 3.8.2.6, 3.8.2.16, 3.8.3.2, 3.8.3.5, 3.8.3.15, 6.4, 6.9
// bench: one_step
// modules: single double

wire not_granted = tcfr_down && !was_tcfr_release_demand;
`ifdef SINGLE
wire line_closed = not_granted && tgtr_down && !was_tgtr_pick_demand;
// Readings 13 and 14: this end is not sending, nor being offered the line.
wire not_sending = asgncr_up && tgtr_down && tgtyr_down;
`else
wire line_closed = not_granted, not_sending = 1'b1;
`endif
// Readings 8 and 9.
wire line_clear = receive_unused && hsatpr_up && hsbtpr_up;
wire all_normal = own_signals_normal && far_signals_normal && keys_normal;

always @(posedge clk) if (running) begin
  `LATCH_COIL(tcfr_pick_demand, enquiry_comes && line_closed && line_clear && all_normal, tcfr_up);
  `PROVE(far_tgtyr_demand == (tcfr_up && line_clear && keys_normal && not_sending));

  // BTSR drops on an entry or a cancellation, and picks again only at Line Closed (reading 5).
`ifdef SINGLE
  `PROVE(btsr == (receive_clear && !car && (was_btsr || (tgtr_down && tcfr_down))));
`else
  `PROVE(btsr_r == (receive_clear && !car && (was_btsr_r || tcfr_down)));
  `PROVE(btsr_d == (dispatch_clear && (was_btsr_d || tgtr_down)));
`endif

  `COVER(tcfr_pick_demand);
end
