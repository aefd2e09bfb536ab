% What 1, 2 and 3 bits of phase lose against continuous phases. For many cells the loss tends to that of an evenly
% spread phase error: 3.92, 0.91 and 0.22 dB.
sides = [4, 8, 16, 32];
bits = 1:3;
seeds = 1:20;

s = rischan.Scenario('UMi', 28e9);
s.add_node('base_station', 'bs', [0, 0, 10]);
s.add_node('surface', 'ris', [40, 15, 6], 'orientation_deg', [-120, 0, 0]);
s.add_node('terminal', 'ue', [43, -2, 1.5]);
s.set_hops('bs_ue', 'condition', 'blocked');
s.set_hops('bs_ris', 'condition', 'los');
s.set_hops('ris_ue', 'condition', 'nlos');

losses_db = zeros(numel(sides), numel(bits), numel(seeds));
for row = 1:numel(sides)
    for column = 1:numel(bits)
        s.set_node('ris', 'rows', sides(row), 'columns', sides(row), 'phase_bits', bits(column));
        for draw = 1:numel(seeds)
            c = s.draw('bs', 'ue', seeds(draw));
            c.align('ris', 'resolution', 'continuous');
            continuous = abs(c.response());
            c.align('ris');
            losses_db(row, column, draw) = 20 * log10(continuous / abs(c.response()));
        end
    end
end
losses_db = mean(losses_db, 3);
limits_db = -20 * log10(sin(pi ./ 2.^bits) ./ (pi ./ 2.^bits));

fprintf('cells   1 bit  2 bits  3 bits  (dB lost)\n');
fprintf('%5d %7.2f %7.2f %7.2f\n', [sides'.^2, losses_db; Inf, limits_db]');
figure();
semilogx(sides.^2, losses_db, 'o-', sides([1, end]).^2, [limits_db; limits_db], 'k--', 'LineWidth', 1.5);
grid('on');
axis([10, 2000, 0, 4.5]);
legend('1 bit', '2 bits', '3 bits', 'Many cells', 'Location', 'east');
xlabel('Cells');
ylabel('Loss against continuous phases (dB)');
