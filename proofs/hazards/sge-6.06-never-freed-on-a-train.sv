// claim: Once locked at Train on Line, the block is never freed under a train that the signal admitted, nor in the face of one.
// clause: SGE 6.05, SGE 6.06, 6.8
// bench: railway
// modules: sge
//
// A Line Clear that is turned back to Line Closed is cancelled with no timer (SGE 6.14), so only the
// station masters keep that from being done in a train's face.

reg cancelled = 1'b0, has_entered = 1'b0;

always @(posedge clk) if (IS_X && latches_left_alone) begin
  cancelled <= (tcfr || tcfr_pick_demand) && (cancelled || (at_line_closed && plunger_down));
  has_entered <= tcfr && (has_entered || far_train_in_block);

  if (receiver_closes && !cancelled) `PROVE(!far_train_coming && !far_train_in_block);

  `COVER(receiver_closes && !cancelled && has_entered);
end
