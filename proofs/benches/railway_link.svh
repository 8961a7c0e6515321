// The link. Each UFSBI input crosses by itself, so the skew between two may be as long as the delay.
// A far relay may be up from when its input is fed until some time after, and may drop at any time.

`ifdef SGE
wire [5:0] sending = {far_tolpr_demand, far_lnpr_demand, far_lcpr_demand};
wire [5:0] heard   = {tolpr_up, lnpr_up, lcpr_up};
`else
`ifndef IBS
wire far_dcpr_demand = 1'b0, dcpr_up = 1'b0;
`endif
wire [5:0] sending = {far_dcpr_demand, far_asgncpr_demand, far_tcfcr_demand, far_tcfxr_demand,
                      far_tgtzr_demand, far_tgtyr_demand};
wire [5:0] heard   = {dcpr_up, asgncpr_up, tcfcr_up, tcfxr_up, tgtzr_up, tgtyr_up};
`endif
localparam GRANT = 0, NO_GRANT = 1, NORMAL = 4, CONSENT = 5;

(* anyseq *) wire [5:0] lingers;
reg [5:0] was_on_link = 6'd0;
assign stale = was_on_link & lingers & ~sending;
assign on_link = sending | stale;
always @(posedge clk) was_on_link <= on_link;
always @* assume ((heard & ~arriving) == 6'd0);  // Condition 14
