// claim: An arrival is timed and held only on a line clear that is not cancelled, with the home control reversed, and with HSAT and then HSBT proved occupied alone.
// clause: 3.8.2.13, 3.8.2.14, 3.8.3.12, 3.8.3.13, 6.8
// bench: one_step
// modules: single double

// Reading 55: the section was occupied for its time before HSAT dropped.
wire approached = tasr && occupation_time_done;
wire on_first_track = !was_tar1 && approached && hsatpr_down && hsbtpr_up;
wire on_second_track = was_tar1 && !was_tar2 && hsatpr_up && hsbtpr_down;
// Readings 4 and 57.
wire receiving = tcfr_up && hsgncr_down && !was_car;
wire first_step_holds = was_tar1 && !was_car && hsgncr_down && (!tar1_hold_done || tar_step);

always @(posedge clk) if (running) begin
  // A short train is counted out before it reaches HSAT, with the home control reversed.
  `PROVE(tasr == (tcfr_up && (occupation_time_done ? receive_occupied || hsgncr_down : receive_occupied && hsatpr_up)));
  // Each step is timed from nothing.
  `PROVE(tar_step == (receiving && (on_first_track || on_second_track) && !step_time_done));
  // TAR1 drops, with a delay, when HSAT is no longer occupied. TAR2 drops only at Line Closed.
  `PROVE(tar1 == (tcfr_up && (step_time_done || first_step_holds)));
  `PROVE(tar1_hold == (tar1 && !hsatpr_down));
  `PROVE(tar2 == (tcfr_up && (was_tar2 || (was_tar1 && step_time_done))));

  `COVER(tar2 && !tar1);
end
