// Two stations of any kind, with trains and a railway that misbehaves. One clock is one logic cycle.
//
// Whatever is not restricted here may do anything in any cycle: every button, key and control, and
// the module may stop and restart. The property is included in the station, and the two are alike.

`include "railway_parts.sv"

module station #(parameter IS_X = 0) (
  input  wire clk,
  input  wire [5:0] arriving,     // The far end's UFSBI inputs that may still pick a relay here
  input  wire [5:0] far_stale,    // Those of them that it no longer feeds
  output wire [5:0] on_link, stale,
  input  wire [3:0] far_traffic,  // The trains that the far end has sent, or may yet send
  output wire [3:0] traffic,
  input  wire [2:0] far_times,    // Whether its TGTR is moving, and how far its cancellation timer has run
  output wire [2:0] times,
  input  wire [3:0] movable       // The latch that may be moved by hand while its module is off
);
  `include "block_wires.svh"
  `BLOCK block (.*);

  `include "railway_link.svh"
  `include "railway_latches.svh"
  `include "railway_trains.svh"
  `include "railway_repeaters.svh"
  `include "railway_rules.svh"

`ifdef CALM
  // Only for telling a counterexample: the same fault, if it can be had with less amiss.
  reg has_had_a_train = 1'b0;
  always @(posedge clk) has_had_a_train <= has_had_a_train || far_train_in_block;
  always @* assume (running && !(supply_on && contact_fails) && stale == 6'd0);  // Case
  always @* if (hsat_occupied || hsbt_occupied) assume (has_had_a_train);  // Case
  always @* if (!supply_on) assume (far_train_coming || train_coming_to_near);  // Case
  always @* if (stray_ahead || stray_behind) assume (tcfr_release_demand);  // Case
`endif

  `include "property.sv"
endmodule

module bench (input wire clk);
  wire [5:0] from_x, from_y, x_stale, y_stale;
  wire [3:0] x_traffic, y_traffic;
  wire [2:0] x_times, y_times;
  (* anyconst *) wire [3:0] movable;
  always @* assume ((movable & (movable - 4'd1)) == 4'd0);  // Condition 19
  station #(.IS_X(1)) X (
    .clk, .on_link(from_x), .arriving(from_y), .stale(x_stale), .far_stale(y_stale),
    .traffic(x_traffic), .far_traffic(y_traffic), .times(x_times), .far_times(y_times),
    .movable
  );
  station #(.IS_X(0)) Y (
    .clk, .on_link(from_y), .arriving(from_x), .stale(y_stale), .far_stale(x_stale),
    .traffic(y_traffic), .far_traffic(x_traffic), .times(y_times), .far_times(x_times),
    .movable
  );
endmodule
