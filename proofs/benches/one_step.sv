// One station's block logic with every input free, seen a step at a time. An input's name is what
// the last step saw of it. A relay's, output's or lamp's name is where that step left it, and with
// `was_` in front, where the step found it. A claim is made of every step of a running module.

`include "one_step_wires.svh"

module bench (input wire clk);
  `STEP_WIRES

  // The block-controlled section, the signal that needs line clear, and what asks and answers.
`ifdef IBS
  wire dispatch_clear = (aztr_f_up || dcr) && (aztr_n_up || dgr), receive_clear = dispatch_clear;
  wire receive_occupied = aztr_n_down;
  wire signal_fed = ibscr_demand, signal_was_fed = was_ibscr_demand;
  wire signals_on = ascr_down && ibscr_down && !was_ascr_demand;
  wire tgt_pressed = tgt_button_up && dgr, enquiry_comes = tcfxr_up && dcr;
`elsif SGE
`else
  wire signal_fed = ascr_demand, signal_was_fed = was_ascr_demand, signals_on = ascr_down;
  wire tgt_pressed = tgt_button_up, enquiry_comes = tcfxr_up;
`ifdef SINGLE
  wire dispatch_clear = aztr_up, receive_clear = aztr_up, receive_occupied = aztr_down;
`else
  wire dispatch_clear = aztr_d_up, receive_clear = aztr_r_up, receive_occupied = aztr_r_down;
`endif
`endif

  // A siding key that is away, or being freed, counts as a reception signal off (reading 43).
`ifdef SIDINGS
  wire home_normal = hsgncr_up && slip_key_up && catch_key_up && sck_button_down
                     && !was_slip_key_release_demand && !was_catch_key_release_demand;
`else
  wire home_normal = hsgncr_up;
`endif

  // What SNK and SNOEK show to the receiver (readings 9, 19 and 60), and the keys that give consent.
`ifdef SINGLE
  wire own_signals_normal = asgncr_up && home_normal;
  wire keys_normal = shunt_key_up && shunt_release_key_down, sender_keys_normal = keys_normal;
  wire dispatch_unused = btsr, receive_unused = btsr;
`elsif DOUBLE
  wire own_signals_normal = home_normal;
  wire keys_normal = lcb_key_up, sender_keys_normal = 1'b1;
  wire dispatch_unused = btsr_d, receive_unused = btsr_r;
`endif
`ifdef RACK
  // Reading 62: both ends co-operate in the cancellation of enquiries that crossed.
  wire crossed = tcfr_up && ((cancel_button_up && tcfcr_up && was_far_tcfcr_demand) || (was_xcr && was_car));
  wire far_signals_normal = asgncpr_up && (tgtzr_up || crossed), far_signal_on = asgncpr_up;
`elsif SGE
`else
  wire far_signals_normal = asgncpr_up, far_signal_on = asgncpr_up || tgtzr_up;
`endif

  `include "property.sv"
endmodule
