// What a station has besides with an intermediate block: the spare UFSBI channel, and its trains.

// The standard properties are about the IB signal and the block-controlled section.
wire signal_demand = ibscr_demand, signals_on = ascr_down && ibscr_down;
wire aztr_d_up = aztr_f_up, aztr_r_up = aztr_n_up, aztr_r_down = aztr_n_down;

wire consent_arrived = arriving[5], own_consent_in_flight = in_flight[5];
assign sending[5] = far_dcpr_demand;
always @* if (dcpr_up) assume (consent_arrived);  // Condition 14

// The trains that this end has sent. One may pass a signal whenever its relay is fed, but not in
// the very cycle after another. It may leave a section at any time, forwards or back.
(* anyseq *) wire starts, goes_on, leaves_near, leaves_far;
reg train_in_near = 1'b0, train_in_far = 1'b0, just_started = 1'b0, just_went_on = 1'b0;
wire passes_last_stop = starts && ascr_demand && !just_started;
wire passes_ib_signal = goes_on && ibscr_demand && !just_went_on && train_in_near;
always @(posedge clk) begin
  just_started  <= passes_last_stop;
  just_went_on  <= passes_ib_signal;
  train_in_near <= passes_last_stop || (train_in_near && !leaves_near);
  train_in_far  <= passes_ib_signal || (train_in_far && !leaves_far);
end

// One end's near section is the other's far section.
wire far_going, far_signal_fed, oncoming_in_far, oncoming_in_near;
assign traffic = {dgr, ascr_demand || ibscr_demand, train_in_near, train_in_far};
assign {far_going, far_signal_fed, oncoming_in_far, oncoming_in_near} = far_traffic;
wire near_occupied = train_in_near || oncoming_in_near;
wire far_occupied  = train_in_far || oncoming_in_far;

// What the properties about trains assume.
wire counters_see_trains = !(aztr_n_up && near_occupied) && !(aztr_f_up && far_occupied);
wire timer_outlasts_link = !direction_time_done || (dtr && !own_consent_in_flight);
