// All that the hazards assume of time and of the staff. The core's proofs give the timers' real lengths.
// Nothing is assumed of how long a step of an arrival lasts.

always @* assume (step_time_done <= tar_step);  // Proof 6.8-arrival-timers

// A cancellation outlasts the link's delay, and so does the shortest running time.
// A cancellation outlasts the travel of the far TGTR too.
wire far_word_has_gone, journey_lasted, link_is_fresh = !stale[GRANT] && !far_stale[GRANT];
`ifdef SGE
assign {cancel_timing, far_word_has_gone, journey_lasted} = {2'd0, tasr};
`else
outlasting cancel_time (.clk, .run(ejr), .undisturbed(!stale[GRANT]), .lasted(cancel_timing));
outlasting far_word (.clk, .run(ejr), .undisturbed(link_is_fresh && !far_is_taking), .lasted(far_word_has_gone));
outlasting journey (.clk, .run(tasr), .undisturbed(link_is_fresh), .lasted(journey_lasted));
`endif
always @* assume (cancel_time_done <= (cancel_timing && far_word_has_gone));  // Condition 22
always @* assume (occupation_time_done <= journey_lasted);  // Condition 22

// The grant can outrun the end of TGTZR by the link's skew. A sender that clears its signal and puts it
// back within that time may close, and then only the far TCFR holds the block.
always @* if (block_signal_off && movable[!IS_X]) assume (!far_stale[NO_GRANT]);  // Condition 19

`ifdef RACK
// The end of a word is heard, before the cancellation time has run.
reg was_unheard = 1'b0;
wire is_unheard = was_unheard || (cancel_timing && (!arriving[NORMAL] || far_stale[NORMAL]));
always @(posedge clk) was_unheard <= is_unheard && asgncpr_up;
always @* assume (!(cancel_time_done && is_unheard));  // Condition 22
`endif

// A stray that has lasted the whole running time is not received in the place of a train that is
// still coming to the far signal. A shorter one may be.
reg held_a_train = 1'b0;
always @(posedge clk) held_a_train <= far_train_in_block;
wire was_a_train, receives = home_control && hsat_occupied;
outlasting train_seen (.clk, .run(tasr), .undisturbed(held_a_train && !stale[GRANT]), .lasted(was_a_train));
always @* if (receives && occupation_time_done) assume (was_a_train || !far_train_coming);  // Condition 23

`ifdef SGE
// Line Clear has left the link when a train is received, and the Line Closed of before it has when
// that train leaves the section.
always @* if (receives && occupation_time_done) assume (!stale[GRANT]);  // Condition 22
always @* if (train_in_block && leaves_block) assume (!far_stale[NO_GRANT]);  // Condition 22
`endif

`ifdef IBS
wire direction_lasted, passage_lasted;
reg hid_no_train = 1'b0;
always @(posedge clk) hid_no_train <= !(stray_behind && train_coming_to_near);
outlasting direction_time (.clk, .run(dtr), .undisturbed(!stale[CONSENT]), .lasted(direction_lasted));
outlasting passage_time (.clk, .run(lspr), .undisturbed(hid_no_train), .lasted(passage_lasted));
outlasting lock_time (.clk, .run(altr), .undisturbed(1'b1), .lasted(lock_timing));
always @* assume (direction_time_done <= direction_lasted);  // Condition 22
always @* assume (passage_time_done <= passage_lasted);  // Condition 23
`else
assign lock_timing = 1'b0;
`endif
always @* assume (approach_lock_time_done <= lock_timing);  // Proof 6.11-timer
