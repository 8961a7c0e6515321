// claim: The direction follows its switch exactly when the line is at rest, and the last stop signal clears exactly with the direction set at both ends and its sections free.
// clause: IBS 3.5
// bench: one_step
// modules: ibs

// Reading 32.
wire sections_free = aztr_n_up && aztr_f_up;
wire signals_normal = asgncr_up && hsgncr_up && asgncpr_up && signals_on && !signal_was_fed;
wire no_line_clear = tgtr_down && tcfr_down && !was_tgtr_pick_demand && !was_tcfr_pick_demand && !was_tgtxr;
// Readings 63 and 64: the lock holds the direction at going, and bars coming.
wire approach_free = !was_lspr && !(was_alr && was_dgr);
wire at_rest = sm_key_up && sections_free && signals_normal && no_line_clear && approach_free;
// Readings 31 and 33.
wire may_go = dcpr_up && direction_time_done && !was_dcr;

// Reading 36: no train has entered since the controls were last normal.
reg was_unused = 1'b0;
wire unused = aztr_n_up && (asgncr_up || was_unused);
always @(posedge clk) was_unused <= running && unused;
// Reading 34.
wire way_is_set = dgr && dcpr_up && keys_normal && tcfr_down && (aztr_f_up || (tgtr_up && ibsr));

always @(posedge clk) if (running) begin
  `PROVE(dfr == at_rest && sgdr == signals_on && bazr == receive_clear && dtr == !dcr);
  `PROVE(dcr == (at_rest ? direction_switch_down && (was_dcr || (!was_dgr && !was_alr && was_fspr)) : was_dcr));
  `PROVE(dgr == (at_rest ? direction_switch_up && (was_dgr || may_go) : was_dgr));
  `PROVE(direction_going_lamp == (dgr && (flash || !ibar)) && direction_coming_lamp == dcr);
  `PROVE(tgtgr == tgt_pressed && tcfxpr == enquiry_comes);
  // Reading 35.
  `PROVE(far_dcpr_demand == (dcr && keys_normal));
  `PROVE(ascr_demand == (way_is_set && unused && asgncr_down));

  `COVER(ascr_demand);
end
