// The angle of (x, y) by CORDIC, from two Q1.15 words to a binary angle of 65,536 to the turn.
module cordic (
    input  wire signed [15:0] y,
    input  wire signed [15:0] x,
    output reg  signed [15:0] angle
);
    // Eight bits below the last place, and two above it for the gain of 1.65 on a diagonal.
    localparam GUARD = 8, STEPS = 18;

    // atan(2^-i) at 2^24 to the turn. The table is made by argand; see `run`.
    reg [23:0] table_of [0:3 * STEPS - 1];
    initial $readmemh("steps.memh", table_of);

    reg signed [25:0] re, im, next;
    reg signed [23:0] sum;
    integer i;

    always @(y or x) begin
        re = x;
        im = y;
        // Half a turn brings the point to the right half plane.
        sum = x < 0 ? 24'h800000 : 0;
        if (x < 0) begin
            re = -re;
            im = -im;
        end
        // Scaling a short vector up first keeps its angle as precise as a long one's.
        for (i = 0; i < 15 + GUARD; i = i + 1)
            if (re < 2 ** 22 && im < 2 ** 22 && im > -(2 ** 22)) begin
                re = re <<< 1;
                im = im <<< 1;
            end
        for (i = 0; i < STEPS; i = i + 1) begin
            next = im < 0 ? re - (im >>> i) : re + (im >>> i);
            sum = im < 0 ? sum - table_of[3 * i + 2] : sum + table_of[3 * i + 2];
            im = im < 0 ? im + (re >>> i) : im - (re >>> i);
            re = next;
        end
        angle = (sum + 2 ** (GUARD - 1)) >>> GUARD;
    end
endmodule
