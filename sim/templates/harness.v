// Packs the pins of one channel into words. Wiring only.
module bpac_harness (
    input  wire        clk,
    input  wire [63:0] inputs,
    input  wire [63:0] more_inputs,
    output wire [63:0] outputs,
    output wire [63:0] probes,
{%- if instrumented %}
    input  wire [15:0] setting,
    output reg  [{{ watched_bits - 1 }}:0] watched,
{%- endif %}
    output wire        often,
    output wire        rarely
);
{%- for name in outputs %}
    wire pin_{{ name }};
{%- endfor %}

    {{ top }} channel (
{%- for name in inputs %}
        .{{ name }}({{ "more_" if loop.index0 >= 64 }}inputs[{{ loop.index0 % 64 }}]),
{%- endfor %}
{%- for name in outputs %}
        .{{ name }}(pin_{{ name }}),
{%- endfor %}
        .clk(clk)
    );

    assign outputs = 64'({ {% for name in outputs|reverse %}pin_{{ name }}{{ ", " if not loop.last }}{% endfor %} });
    assign probes = 64'({ {% for wire in relays|reverse %}channel.{{ wire }}, {% endfor %}{{ "channel.fault_code" if fault_code else "4'd0" }} });
    assign often = {{ "channel." ~ enables[0] if enables else "1'b0" }};
    assign rarely = {{ "channel." ~ enables[1] if enables else "1'b0" }};
{%- if watched %}

    // What these wires showed to the registers that the rarer enable last clocked.
    always @(posedge clk) if (rarely) watched <= {{ watched_bits }}'({ channel.{{ watched|reverse|join(", channel.") }} });
{%- elif instrumented %}
    initial watched = 0;
{%- endif %}
endmodule
