// Packs the pins of one channel into words. Nothing here drives the channel but its pins.
module bpac_harness (
    input  wire        clk,
    input  wire [63:0] inputs,
    input  wire [63:0] more_inputs,
    input  wire        frame,
    output wire [63:0] outputs,
    output wire [63:0] probes,
{%- if instrumented %}
    input  wire [15:0] setting,
    output reg  [{{ watched_bits - 1 }}:0] watched,
{%- endif %}
{%- if memoised %}
    output wire        timer_read,
    output reg  [7:0]  rare_edges,
{%- endif %}
    output wire        often,
    output wire        rarely
);
{%- for name in outputs %}
    wire pin_{{ name }};
{%- endfor %}

    {{ top }} channel (
{%- for name in inputs %}
{%- if name == "frame_in" %}
        .frame_in(frame),
{%- else %}
        .{{ name }}({{ "more_" if loop.index0 >= 64 }}inputs[{{ loop.index0 % 64 }}]),
{%- endif %}
{%- endfor %}
{%- for name in outputs %}
        .{{ name }}(pin_{{ name }}),
{%- endfor %}
        .clk(clk)
    );

    assign outputs = 64'({ {% for name in outputs|reverse %}{{ "1'b1" if memoised and name == "event_log" else "pin_" ~ name }}{{ ", " if not loop.last }}{% endfor %} });
    assign probes = 64'({ {% for wire in relays|reverse %}channel.{{ wire }}, {% endfor %}{{ "channel.fault_code" if fault_code else "4'd0" }} });
    assign often = {{ "channel." ~ enables[0] if enables else "1'b0" }};
    assign rarely = {{ "channel." ~ enables[1] if enables else "1'b0" }}{{ " | channel.verdict" if has_cycle }};
{%- if memoised %}

    // The one use of a timer's count between the step and the verdict: see memo.rs.
    assign timer_read = channel.both_made_time_timer.due & channel.both_made_time_timer.really_running;
    always @(posedge clk) if (rarely) rare_edges <= rare_edges + 8'd1;
{%- endif %}
{%- if watched %}

    // What these wires showed to the registers that the rarer enable last clocked.
    always @(posedge clk) if (channel.{{ enables[1] }}) watched <= {{ watched_bits }}'({ channel.{{ watched|reverse|join(", channel.") }} });
{%- elif instrumented %}
    initial watched = 0;
{%- endif %}
endmodule
