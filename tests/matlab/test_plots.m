function test_plots()
    % TEST_PLOTS The plots show the channel's own numbers, where the geometry says they belong.
    hide_figures();
    window = figure();
    restore = onCleanup(@() close(window));
    [s, c] = load_scene();

    ax = rischan.plot_scene(s, 'times_s', [0, 5]);
    labels = get(findobj(ax, 'Type', 'text'), 'String');
    assert(all(ismember({'bs, 10 m', 'wall, 5 m', 'walker, 1.5 m'}, labels)) && ~ishold(ax));
    assert(~isempty(findobj(ax, 'XData', [50, 52], 'YData', [-12, -15])));

    phases_deg = reshape(1:40, 4, 5, 2) * 8;
    c.set_weights('ris', exp(1i * phases_deg(:) * pi / 180));
    ax = rischan.plot_phases(s, c, 'ris', 'polarization', 'horizontal');
    assert(norm(get(findobj(ax, 'Type', 'image'), 'CData') - phases_deg(:, :, 2)) < 1e-9);

    % The marks come from this package's own rotation, and the beam from the library's.
    s.set_node('ris', 'rows', 32, 'columns', 32, 'orientation_deg', [-110, 10, 25]);
    c = s.draw('bs', 'ue', 1);
    c.steer('ris', 'bs', 'ue');
    clf(window);
    ax = rischan.plot_pattern(s, c, 'ris', 'bs');
    rcs_dbsm = get(findobj(ax, 'Type', 'image'), 'CData');
    [zenith, azimuth] = find(rcs_dbsm == max(rcs_dbsm(:)));
    marks = findobj(ax, 'Type', 'line');
    marks_deg = cell2mat([get(marks, 'YData'), get(marks, 'XData')]);
    assert(min(hypot(marks_deg(:, 1) - (zenith - 1), marks_deg(:, 2) - (azimuth - 91))) < 1);

    clf(window);
    ax = rischan.plot_delay_profile(c, 'range_db', 300, 'parent', subplot(1, 2, 2));
    [h, delays_s] = c.taps(0, 'part', 'direct');
    heads = findobj(ax, 'DisplayName', 'direct');
    assert(isequal(get(heads, 'XData'), 1e9 * delays_s'));
    assert(abs(sum(10.^(get(heads, 'YData') / 10)) / (sum(abs(h(:)).^2) / 6) - 1) < 1e-12);

    refused('class', @() rischan.plot_scene(c));
    refused('usage', @() rischan.plot_scene(s, 'colour', 'r'), 'times_s');
    refused('class', @() rischan.plot_scene(s, 'parent', window));
    refused('invalid', @() rischan.plot_phases(s, c, 'bs'));
    refused('length', @() rischan.plot_phases(load_scene(), c, 'ris'));
    refused('unknown_name', @() rischan.plot_phases(s, c, 'ris', 'polarization', 3));
    refused('invalid', @() rischan.plot_pattern(s, c, 'ris', [90, 180], 'step_deg', 30), 'behind');
    refused('invalid', @() rischan.plot_pattern(s, c, 'ris', 'bs', 'step_deg', 0));
    refused('usage', @() rischan.plot_delay_profile());
end
