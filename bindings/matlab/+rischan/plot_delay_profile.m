function varargout = plot_delay_profile(channel, varargin)
    % PLOT_DELAY_PROFILE Draw the power delay profile, with the direct link and the surfaces' routes apart.
    %   rischan.plot_delay_profile(c, name, value, ...) shows each tap's power gain, averaged over the pairs of ports.
    %   It can return the axes.
    %     'times_s'   The times that are averaged over too. Default: 0.
    %     'range_db'  How far the plot reaches below the strongest tap. Default: 60.
    %     'parent'    The axes. Default: the current ones.
    %
    %   See also rischan.plot_scene, rischan.Channel.
    if nargin < 1
        error('rischan:usage', 'channel is missing');
    end
    rischan.internal.expect(channel, 'channel', 'rischan.Channel');
    options = rischan.internal.options(struct('times_s', 0, 'range_db', 60, 'parent', []), varargin);
    rischan.internal.expect_between(options.range_db, 'range_db', 1, 300);
    parts = {'direct', 'cascaded'};
    colors = {[0, 0.45, 0.74], [0.85, 0.33, 0.1]};
    [gains_db, delays_s] = deal(cell(2, 1));
    for part = 1:2
        [h, delays_s{part}] = channel.taps(options.times_s, 'part', parts{part});
        gains_db{part} = 10 * log10(reshape(mean(mean(mean(abs(h).^2, 1), 2), 4), [], 1));
    end
    peak_db = max([vertcat(gains_db{:}); -Inf]);
    if peak_db == -Inf
        error('rischan:invalid', 'the channel has no tap with any power at these times');
    end
    floor_db = peak_db - double(options.range_db);

    [ax, restore] = rischan.internal.start_plot(options.parent); %#ok<ASGLU>
    heads = [];
    for part = 1:2
        shown = gains_db{part} > floor_db;
        if any(shown)
            x_ns = 1e9 * delays_s{part}(shown)';
            y_db = gains_db{part}(shown)';
            stems_db = [repmat(floor_db, size(y_db)); y_db; NaN(size(y_db))];
            plot(ax, repelem(x_ns, 3), stems_db(:)', 'Color', colors{part});
            heads = [heads, plot(ax, x_ns, y_db, 'o', 'Color', colors{part}, 'MarkerFaceColor', colors{part}, ...
                                 'MarkerSize', 4, 'DisplayName', parts{part})]; %#ok<AGROW>
        end
    end
    ylim(ax, [floor_db, peak_db + 5]);
    grid(ax, 'on');
    legend(ax, heads, cellstr(get(heads, 'DisplayName')));
    xlabel(ax, 'Delay (ns)');
    ylabel(ax, 'Gain (dB)');
    title(ax, 'Power delay profile');
    varargout(1:nargout) = {ax};
end
