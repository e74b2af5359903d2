// Drives the CORDIC with argand's vectors, counts the results that differ from the reference, and
// writes its own to results.txt for `argand audit`.
module bench;
    parameter ROWS = 1000;

    reg [15:0] vectors [0:3 * ROWS - 1];  // y, x and the reference angle, row after row
    reg signed [15:0] y, x;
    wire signed [15:0] angle;
    integer row, results, differing = 0;

    cordic under_test (y, x, angle);

    initial begin
        $readmemh("vectors.memh", vectors);
        results = $fopen("results.txt");
        for (row = 0; row < ROWS; row = row + 1) begin
            #1 y = vectors[3 * row];
            x = vectors[3 * row + 1];
            #1 $fdisplay(results, "%h %h %h", y, x, angle);
            // At the origin the reference is unknown, and so is this comparison.
            if (angle != vectors[3 * row + 2]) differing = differing + 1;
        end
        $display("%0d of %0d results differ from the reference", differing, ROWS);
    end
endmodule
