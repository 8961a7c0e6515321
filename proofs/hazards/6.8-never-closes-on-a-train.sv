// claim: The block never closes under a train that a signal admitted, nor in the face of one that may still pass its signal. If one end's latch is moved while its module is off, the other end stays open.
// clause: 6.8, 6.10, 6.11
// bench: railway
// modules: single double

// The grant can outrun the end of TGTZR by the link's skew, 300 ms. A signal that is off only within
// that time may leave the sender closed, but the receiver stays open.
reg signal_outlasted_skew = 1'b0;
wire sent = train_coming || train_in_block, awaited = far_train_coming || far_train_in_block;
`ifdef SINGLE
wire line_closed_d_lamp = line_closed_lamp, line_closed_r_lamp = line_closed_lamp;
`endif
reg was_awaited = 1'b0, has_received = 1'b0, has_cancelled = 1'b0;

always @(posedge clk) if (IS_X) begin
  signal_outlasted_skew <= sent && (signal_outlasted_skew || (block_signal_off && !far_stale[NO_GRANT]));

  if (awaited && !tcfr_may_be_moved) `PROVE(tcfr && !line_closed_r_lamp);
  if (sent && signal_outlasted_skew && !tgtr_may_be_moved) `PROVE(tgtr && !line_closed_d_lamp);

  // The block closes once behind a train, and once after a signal was put back in a train's face.
  was_awaited <= tcfr && (was_awaited || awaited);
  has_received <= has_received || (receiver_closes && was_awaited && !$past(cancel_time_done, 2));
  has_cancelled <= has_cancelled || (was_awaited && cancel_time_done);
  `COVER(latches_left_alone && has_received && has_cancelled && receiver_closes);
end
