// The trains that this end sends (6.1, 6.3, 6.5). Each may leave a section at any time, forwards or back.
//
// The block signal is the one that needs line clear, and the block section is the one beyond it.
// With an intermediate block that is the IB signal, and the near section comes before it.

(* anyseq *) wire last_stop_control, ib_control, leaves_block, leaves_near;
`ifdef RACK
// A rack's ASCR sticks without its grant, until a train or its control drops it.
(* anyseq *) wire signal_sticks;
reg was_off = 1'b0;
wire last_stop_off = last_stop_control && (ascr_demand || (was_off && signal_sticks));
always @(posedge clk) was_off <= last_stop_off && !dispatch_occupied;
`else
wire last_stop_off = ascr_demand && last_stop_control;
`endif
reg train_in_block = 1'b0, train_in_near = 1'b0;
wire train_coming, train_passes, train_coming_to_near, train_enters_near;

wire far_is_taking, far_cancel_timing, far_cancel_done, cancel_timing, lock_timing;
assign {far_is_taking, far_cancel_timing, far_cancel_done} = far_times;
assign times = {tgtr_fed || tgtr_coasting, cancel_timing, cancel_time_done};

`ifdef IBS
wire block_signal_off = ibscr_demand && ib_control, within_reach = train_in_near;
wire controls_normal = !last_stop_control && !ib_control;
approach at_last_stop (
  .clk, .off(last_stop_off), .within_reach(1'b1), .coming(train_coming_to_near), .passes(train_enters_near),
  .timing(lock_timing), .timed_out(approach_lock_time_done)
);
`else
wire block_signal_off = last_stop_off, within_reach = 1'b1;
wire controls_normal = !last_stop_control;
assign {train_coming_to_near, train_enters_near} = 2'd0;
`endif
approach at_block_signal (
  .clk, .off(block_signal_off), .within_reach, .coming(train_coming), .passes(train_passes),
  .timing(far_cancel_timing), .timed_out(far_cancel_done)
);
wire train_overruns = train_passes && !block_signal_off;

always @(posedge clk) begin
  train_in_block <= train_passes || (train_in_block && !leaves_block);
  train_in_near  <= train_enters_near || (train_in_near && !leaves_near);
end

wire far_train_in_block, far_train_coming, far_train_in_near, far_train_coming_to_near;
assign traffic = {train_in_block, train_coming, train_in_near, train_coming_to_near};
assign {far_train_in_block, far_train_coming, far_train_in_near, far_train_coming_to_near} = far_traffic;

// A stray is whatever else an axle counter shows (6.2): a vehicle that no signal admitted, or its own
// failure. One may come and go at any time, and the two ends need not see it alike.
(* anyseq *) wire stray_ahead;
`ifdef IBS
(* anyseq *) wire stray_behind;
wire dispatch_occupied = stray_ahead || train_in_block || far_train_in_near;
wire receive_occupied  = stray_behind || far_train_in_block || train_in_near;
`elsif SINGLE
wire stray_behind = stray_ahead;
wire dispatch_occupied = stray_ahead || train_in_block || far_train_in_block;
wire receive_occupied  = dispatch_occupied;
`else
(* anyseq *) wire stray_behind;
wire dispatch_occupied = stray_ahead || train_in_block;
wire receive_occupied  = stray_behind || far_train_in_block;
`endif
