// One frame from a far channel to this one, a slot a clock. Both frames hold any words at all.
// The proofs that use this start from any state that a frame can leave, and run for one frame.

(* anyconst *) wire [31:0] own_header, far_header;
(* anyconst *) wire [69:0] own_state, far_state;
(* anyconst *) wire [`INPUTS - 1:0] own_fronts, own_backs, far_fronts, far_backs, trusted_pairs;
(* anyseq *) wire flipped, mark;
(* hierconn *) wire [15:0] \own.crc , \far.crc , \check.crc ;
(* hierconn *) wire \check.marked ;
(* hierconn *) wire [7:0] \check.findings ;

wire tick = 1'b1, mark_only = 1'b0, test_fault = 1'b0, back_seen = 1'b0;
wire frame_out, far_out, heard;
wire mark_missed, wrong_partner, running_differs, state_differs, contacts_differ, crc_wrong, false_mark;
wire [`INPUTS - 1:0] up, down;
wire front_turn, back_turn, both_made;
wire [57:0] own_contacts = {own_fronts, own_backs}, far_contacts = {far_fronts, far_backs};

reg [7:0] slot = 8'd0;
always @(posedge clk) slot <= slot + 8'd1;

// A contact is sent in one slot, and heard in the next.
wire [5:0] sent = 159 - slot;
wire [4:0] pair = 160 - slot;
wire trusted = trusted_pairs[pair];

`PART(frame_sender) own (.header(own_header), .state(own_state), .front_seen(own_contacts[sent]), .*);
`PART(frame_sender) far (.header(far_header), .state(far_state), .front_seen(far_contacts[sent]), .frame_out(far_out), .*);
`PART(frame_check) check (.*);
`PART(agreement) agreement (.*);
assign heard = far_out ^ flipped;

wire verdict = slot == 178;
wire at_rest = \own.crc == 0 && \far.crc == 0 && \check.crc == 0 && !\check.marked
               && !\check.findings [0] && !frame_out && !far_out;

always @* begin
  assume (own_header[31:30] == 2'b11 && far_header[31:30] == 2'b11 && !own_header[28] && !far_header[28]);  // Case
  if (mark) assume (slot < 2);  // Condition 3
  // A frame leaves things as the next one needs them.
  if (slot == 0) assume (at_rest);  // Case
  if (slot == 180) `PROVE(at_rest);
end
