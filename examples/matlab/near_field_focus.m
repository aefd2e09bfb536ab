% Inside its Rayleigh distance a panel can focus on a point, where steering only picks a direction.
focus_m = [1, 0.3, 1.5];
x_m = linspace(0.2, 2.2, 61);
y_m = linspace(-0.2, 0.8, 51);

s = rischan.Scenario('free-space', 28e9, 'wavefront', 'spherical');
s.add_node('base_station', 'bs', [30, -20, 1.5]);
s.add_node('surface', 'ris', [0, 0, 1.5], 'rows', 64, 'columns', 64);
s.add_node('terminal', 'ue', focus_m);
s.set_hops('bs_ue', 'condition', 'blocked');

c = s.draw('bs', 'ue', 1);
c.steer_angles('ris', [90, atan2d(-20, 30)], [90, atan2d(focus_m(2), focus_m(1))]);
steered = c.weights('ris');
steered_db = 20 * log10(abs(c.response()));
c.focus('ris', [30, -20, 1.5], focus_m);
focused = c.weights('ris');
focused_db = 20 * log10(abs(c.response()));
fprintf('Rayleigh distance %.1f m. At %.2f m: steered %.1f dB, focused %.1f dB\n', ...
        s.rayleigh_distance_m('ris'), norm(focus_m(1:2)), steered_db, focused_db);

% The weights stay while the terminal visits each point of the floor plan.
gains_db = zeros(numel(y_m), numel(x_m), 2);
for column = 1:numel(x_m)
    for row = 1:numel(y_m)
        s.set_node('ue', 'position_m', [x_m(column), y_m(row), 1.5]);
        tuner = rischan.Tuner(s.draw('bs', 'ue', 1), 'ris');
        gains_db(row, column, :) = 20 * log10(abs(tuner.response([steered, focused])));
    end
end

figure();
names = {'Steered', 'Focused'};
for page = 1:2
    subplot(2, 1, page);
    imagesc(x_m, y_m, gains_db(:, :, page), focused_db + [-30, 2]);
    hold('on');
    plot(focus_m(1), focus_m(2), 'r+', 'MarkerSize', 10, 'LineWidth', 1.5);
    axis('xy');
    colorbar();
    title([names{page} ': gain (dB)']);
    xlabel('In front of the panel (m)');
    ylabel('Sideways (m)');
end
