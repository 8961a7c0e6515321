// claim: A buzzer sounds from each entry into its section and each clearing of it, until ACKN is pressed afresh, and at no other time.
// clause: 6.7, 3.1.30.5, 7.2.3, 8.2.3
// bench: one_step
// modules: single double

// Reading 11: a button that has already acknowledged must be released before it does so again.
`define ALARM(alarm, clear, pressed, released) \
  reg alarm``_was_occupied = 1'b0, alarm``_stood = 1'b0, alarm``_fresh = 1'b0; \
  wire alarm = clear == alarm``_was_occupied || (alarm``_stood && !(pressed && alarm``_fresh)); \
  always @(posedge clk) begin \
    alarm``_was_occupied <= running && !clear; \
    alarm``_stood <= running && alarm; \
    alarm``_fresh <= running && (released || (alarm``_fresh && alarm)); \
  end

`ifdef IBS
// Reading 40: it sounds too as the alarm of an overrun begins.
`ALARM(section, (receive_clear || (ibar && !was_ibar)), ackn_button_up, ackn_button_down)
`elsif SINGLE
`ALARM(section, receive_clear, ackn_button_up, ackn_button_down)
`else
`ALARM(dispatch, dispatch_clear, ackn_d_button_up, ackn_d_button_down)
`ALARM(receive, receive_clear, ackn_r_button_up, ackn_r_button_down)
`endif

always @(posedge clk) if (running) begin
`ifdef SINGLE
  // Reading 24.
  `PROVE(ackn_lamp == section && buzzer == (section && (flash || !tcfr_up)));
  `COVER(section_stood && !buzzer);
`else
  `PROVE(ackn_d_lamp == dispatch && buzzer_d == dispatch);
  `PROVE(ackn_r_lamp == receive && buzzer_r == (receive && flash));
  `COVER(dispatch_stood && !buzzer_d);
`endif
end
