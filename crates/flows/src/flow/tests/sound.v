// A small design with the same kinds of redundancy as a channel, for testing the flow's guards.

(* keep_hierarchy *) module copy (input clk, input d, output reg q = 0);
    always @(posedge clk) q <= d;
endmodule

(* keep_hierarchy *) module machine (input clk, input go, output busy, output illegal);
    (* fsm_encoding = "none" *) reg [2:0] state = 0;
    assign busy = state == 3'b011;
    assign illegal = !(state == 3'b000 || state == 3'b011 || state == 3'b101);
    always @(posedge clk)
        case (state)
            3'b000: state <= go ? 3'b011 : 3'b000;
            3'b011: state <= 3'b101;
            default: state <= 3'b000;
        endcase
endmodule

module sound (input clk, input go, output reg alarm = 0);
    wire first, second, busy, illegal;
    copy one (clk, busy, first);
    copy two (clk, busy, second);
    machine steps (clk, go, busy, illegal);
    always @(posedge clk) alarm <= alarm | illegal | (first != second);
endmodule
