function varargout = plot_scene(scenario, varargin)
    % PLOT_SCENE Draw a scenario from above: its nodes with their heights, the way they face, and its routes.
    %   rischan.plot_scene(s, name, value, ...) can return the axes.
    %     'times_s'  The nodes are drawn at the first of these times, with their paths through all. Default: 0.
    %     'parent'   The axes. Default: the current ones.
    %
    %   See also rischan.plot_phases, rischan.plot_pattern, rischan.plot_delay_profile.
    if nargin < 1
        error('rischan:usage', 'scenario is missing');
    end
    rischan.internal.expect(scenario, 'scenario', 'rischan.Scenario');
    options = rischan.internal.options(struct('times_s', 0, 'parent', []), varargin);
    info = scenario.get_info();
    if info.nodes == 0 || ~isnumeric(options.times_s) || ~isvector(options.times_s) || isempty(options.times_s)
        error('rischan:invalid', 'there must be a node to draw, and times_s must be one or more numbers');
    end
    nodes = cell(info.nodes, 1);
    paths_m = zeros(numel(options.times_s), 3, info.nodes);
    for index = 1:info.nodes
        for step = numel(options.times_s):-1:1
            nodes{index} = scenario.get_node(index, options.times_s(step));
            paths_m(step, :, index) = nodes{index}.position_m;
        end
    end
    nodes = [nodes{:}];
    points_m = vertcat(nodes.position_m);
    corners_m = [min(min(paths_m, [], 1), [], 3); max(max(paths_m, [], 1), [], 3)];
    step_m = max(norm(diff(corners_m)), 1) / 14;

    [ax, restore] = rischan.internal.start_plot(options.parent); %#ok<ASGLU>
    stations = find(strcmp({nodes.kind}, 'base_station'));
    terminals = find(strcmp({nodes.kind}, 'terminal'));
    join_nodes(ax, points_m, stations, terminals, ':', [0.4, 0.4, 0.4]);
    for route = 1:info.routes
        surfaces = scenario.route(route);
        stops = [{stations}, num2cell(surfaces), {terminals}];
        for hop = 2:numel(stops)
            join_nodes(ax, points_m, stops{hop - 1}, stops{hop}, '-', [0.93, 0.69, 0.13]);
        end
    end
    for index = 1:info.nodes
        draw_node(ax, nodes(index), paths_m(:, :, index), step_m);
    end
    limits_m = corners_m(:, 1:2) + 2 * step_m * [-1, -1; 1, 1];
    axis(ax, limits_m(:)');
    set(ax, 'DataAspectRatio', [1, 1, 1]);
    grid(ax, 'on');
    xlabel(ax, 'x (m)');
    ylabel(ax, 'y (m)');
    title(ax, sprintf('%s at %g GHz', info.environment, info.carrier_hz / 1e9));
    varargout(1:nargout) = {ax};
end

function draw_line(ax, points_m, varargin)
    plot(ax, points_m(:, 1), points_m(:, 2), varargin{:});
end

function join_nodes(ax, points_m, from, to, style, color)
    % One line for all pairs, broken by a row of NaN between them.
    [first, second] = ndgrid(from, to);
    points_m(end + 1, :) = NaN;
    order = [first(:), second(:), repmat(size(points_m, 1), numel(first), 1)]';
    draw_line(ax, points_m(order(:), :), 'LineStyle', style, 'Color', color, 'LineWidth', 1);
end

function draw_node(ax, node, path_m, step_m)
    colors = struct('base_station', [0, 0.45, 0.74], 'surface', [0.85, 0.33, 0.1], 'terminal', [0.2, 0.55, 0.2]);
    markers = struct('base_station', '^', 'surface', 's', 'terminal', 'o');
    color = colors.(node.kind);
    frame = rischan.internal.frame(node.orientation_deg);
    at_m = node.position_m;
    draw_line(ax, path_m, '--', 'Color', color);
    if ~strcmp(node.kind, 'terminal')
        draw_line(ax, [at_m; at_m + step_m * frame(:, 1)'], 'Color', color, 'LineWidth', 1.5);
    end
    if strcmp(node.kind, 'surface')
        draw_line(ax, at_m + step_m * [-0.6; 0.6] * frame(:, 2)', 'Color', color, 'LineWidth', 4);
    end
    draw_line(ax, at_m, markers.(node.kind), 'Color', color, 'MarkerFaceColor', color, 'MarkerSize', 6);
    text(at_m(1), at_m(2) + step_m, sprintf('%s, %.3g m', node.name, at_m(3)), 'Parent', ax, ...
         'HorizontalAlignment', 'center', 'Interpreter', 'none');
end
