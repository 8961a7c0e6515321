// The parts of the railway. No time is counted in cycles: each is known only by what it outlasts,
// so what is proved holds at the real lengths too.

// A time that outlasts some disturbance, so any whole run of it has a moment that is `undisturbed`.
// It may end in any cycle once it has `lasted` past such a moment, other than its very first.
module outlasting (input wire clk, run, undisturbed, output wire lasted);
  reg began = 1'b0, outlasted = 1'b0;
  assign lasted = run && outlasted;
  always @(posedge clk) begin
    began <= run;
    outlasted <= run && (outlasted || (began && undisturbed));
  end
endmodule

// The trains at one signal. One that has seen it off may pass, even after it has gone back to ON.
// Such a train is sure to have stopped only when a 120 s timer has run with the signal at ON.
module approach (
  input  wire clk,
  input  wire off,
  input  wire within_reach,           // A train can be at this signal
  input  wire timing, timed_out,
  output wire coming,                 // A train may pass now
  output wire passes
);
  (* anyseq *) wire goes, stops;
  reg has_seen_it_off = 1'b0, just_passed = 1'b0, off_meanwhile = 1'b0;
  wire time_has_run = timed_out && !off_meanwhile;
  // The next train is not so close that it sees the signal in the cycle that it takes to go to ON.
  assign coming = (off && !just_passed) || (has_seen_it_off && !time_has_run);
  assign passes = coming && within_reach && goes;
  always @(posedge clk) begin
    has_seen_it_off <= coming && !passes && !stops;
    just_passed <= passes;
    off_meanwhile <= timing && (off_meanwhile || off);
  end
endmodule

// A relay's two contacts. If either fails open or made, the pair reads truly or reads neither.
module contacts (input wire picked, up, down, output wire fail);
  always @* assume (!(up && !picked) && !(down && picked));  // Condition 14
  assign fail = !up && !down;
endmodule

// A latched relay. It may stick for any time, and move at any moment while its coil is fed. It may
// also finish its travel after the module has stopped, and be moved by hand meanwhile.
module latch (
  input  wire clk, running, pick, release_, may_be_moved,
  output reg  latched = 1'b0,
  output wire sticks, coasting
);
  (* anyseq *) wire moves, comes_to_rest, is_knocked;
  reg [1:0] travelling = 2'd0;
  wire [1:0] fed = {pick, release_} | (running ? 2'd0 : travelling);
  wire driven_to = fed[1] | (latched & !fed[0]);
  assign sticks = !moves && driven_to != latched;
  assign coasting = !running && travelling != 2'd0;
  always @(posedge clk) begin
    travelling <= running || comes_to_rest ? 2'd0 : fed;
    if (may_be_moved && is_knocked && !running) latched <= !latched;
    else if (moves) latched <= driven_to;
  end
endmodule
