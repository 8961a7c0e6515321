// claim: A cancellation begins exactly on a fresh press of BELL and CANCEL, with co-operation and the signals normal at both ends. It is counted once, and stands while the section stays clear.
// clause: 3.8.2.15, 3.8.2.7, 3.8.3.14, 3.8.3.6, 6.10, 7.2.4, 7.2.5, 7.3, 8.2.4, 8.2.5, 8.3
// bench: one_step
// modules: single double

// Reading 11: the buttons have been released since the last cancellation, and CO-OP since the last enquiry.
reg pressed_afresh = 1'b0, co_op_was_fresh = 1'b0;
wire co_op_fresh = co_op_button_down || (co_op_was_fresh && !far_tcfxr_demand);
always @(posedge clk) begin
  pressed_afresh <= running && ((bell_button_down && cancel_button_down) || (pressed_afresh && !car));
  co_op_was_fresh <= running && co_op_fresh;
end

// Readings 7 and 12. The counter must be at rest, or it would miss this one.
wire cancels = sm_key_up && bell_button_up && cancel_button_up && tgt_button_down && pressed_afresh;
wire begins = cancels && tcfcr_up && own_signals_normal && far_signals_normal && !was_counter_demand;
`ifdef RACK
// Reading 61.
wire may_co_operate = asgncr_up && keys_normal;
`elsif SINGLE
wire may_co_operate = sm_key_up && own_signals_normal && keys_normal;
`else
wire may_co_operate = sm_key_up && asgncr_up;
`endif

always @(posedge clk) if (running) begin
  // Reading 17.
  `PROVE(car == (tcfr_up && receive_clear && (begins || was_car)));
  // Readings 18 and 66: the far signal is proved at ON all through a cancellation, and the wait after a start.
  `PROVE(ejr == (far_signal_on && (was_fspr ? car : !fspr)));
  `PROVE(jpr120 == (car && ejr && (cancel_time_done || was_jpr120)));
`ifdef SINGLE
  `PROVE(fspr == (was_fspr || cancel_time_done || tcfr_up || tgtr_up));
`else
  `PROVE(fspr == (was_fspr || cancel_time_done || tcfr_up));
`endif
`ifdef RACK
  `PROVE(xcr == crossed);
`endif
  `PROVE(counter_demand == ((car && !was_car) || (was_counter_demand && !counter_pulse_done)));
  `PROVE(far_tcfcr_demand == (co_op_button_up && co_op_fresh && may_co_operate));
  `PROVE(cnr == cancel_button_up);

  `COVER(jpr120);
end
