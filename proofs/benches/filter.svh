// One contact of a channel's filter, at the real clock rate, with the sampling that its own proof gives.

localparam SHORTEST_GAP = 269, LONGEST_GAP = 271;

(* anyseq *) wire sample;
(* anyseq *) wire [`INPUTS - 1:0] pins;
(* anyconst *) wire [4:0] contact;
(* hierconn *) wire [`INPUTS - 1:0] \filter.newer , \filter.older ;
wire [`INPUTS - 1:0] made;
reg [10:0] since_sample = 11'd1;
reg late_sample_next = 1'b0;
wire settle = sample && late_sample_next;
`PART(contact_filter) filter (.*);

wire pin = pins[contact], seen = made[contact];
wire newer = \filter.newer [contact];
wire older = \filter.older [contact];

always @(posedge clk) begin
  since_sample <= sample ? 11'd1 : since_sample + 11'd1;
  late_sample_next <= late_sample_next ^ sample;
end

always @* begin
  assume (contact < `INPUTS && (sample ? since_sample >= SHORTEST_GAP : since_sample < LONGEST_GAP));
  `PROVE(since_sample >= 1 && since_sample <= LONGEST_GAP);
end
