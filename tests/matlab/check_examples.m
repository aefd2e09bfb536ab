% Runs the examples, and checks their results against what theory says.
run_script('examples/matlab/rate_against_cells.m');
assert(all(rates(:, 4) >= max(rates(:, 1:3), [], 2)));
% The power grows as the square of the cells, so four times as many add 4 bit/s/Hz at high SNR.
assert(abs(rates(end, 4) - rates(sides == sides(end) / 2, 4) - 4) < 0.5);
close('all');

run_script('examples/matlab/phase_bits.m');
assert(max(abs(losses_db(end, :) - [3.92, 0.91, 0.22])) < 0.15);
close('all');

run_script('examples/matlab/near_field_focus.m');
[~, nearest] = min(abs(x_m - focus_m(1)));
[peak_db, row] = max(gains_db(:, nearest, 2));
assert(abs(y_m(row) - focus_m(2)) < 0.011 && abs(peak_db - focused_db) < 0.01 && focused_db > steered_db + 10);
close('all');

run_script('examples/matlab/plots.m');
