% The rate of a street link against the number of cells: without the surface, with random phases, steered by
% geometry, and optimised for each draw.
sides = [4, 8, 16, 24, 32, 48, 64];
seeds = 1:20;
snr_db = 20 - (-174 + 10 * log10(20e6) + 7);  % 20 dBm, over 20 MHz with a noise figure of 7 dB

s = rischan.Scenario('UMi', 3.5e9);
s.add_node('base_station', 'bs', [0, 0, 10]);
s.add_node('surface', 'ris', [150, 8, 6], 'orientation_deg', [-135, 0, 0], 'phase_bits', 2);
s.add_node('terminal', 'ue', [148, -8, 1.5]);
s.set_hops('bs_ue', 'condition', 'nlos');
s.set_hops('bs_ris', 'condition', 'los');
s.set_hops('ris_ue', 'condition', 'los');

rates = zeros(numel(sides), 4, numel(seeds));
for row = 1:numel(sides)
    s.set_node('ris', 'rows', sides(row), 'columns', sides(row));
    for draw = 1:numel(seeds)
        c = s.draw('bs', 'ue', seeds(draw));
        rates(row, 1, draw) = c.capacity(snr_db, 'part', 'direct');
        c.randomize('ris', seeds(draw));
        rates(row, 2, draw) = c.capacity(snr_db);
        c.steer('ris', 'bs', 'ue');
        rates(row, 3, draw) = c.capacity(snr_db);
        c.align('ris');
        rates(row, 4, draw) = c.capacity(snr_db);
    end
end
rates = mean(rates, 3);

fprintf('cells    none  random steered optimal  (bit/s/Hz)\n');
fprintf('%5d %7.2f %7.2f %7.2f %7.2f\n', [sides'.^2, rates]');
figure();
semilogx(sides.^2, rates, 'o-', 'LineWidth', 1.5);
grid('on');
legend('No surface', 'Random phases', 'Steered', 'Optimal', 'Location', 'northwest');
xlabel('Cells');
ylabel('Mean rate (bit/s/Hz)');
