function [ax, restore] = start_plot(parent)
    % START_PLOT Prepare axes as PLOT does, and hold them until RESTORE is cleared.
    if isempty(parent)
        parent = gca();
    elseif ~isscalar(parent) || ~ishghandle(parent) || ~strcmp(get(parent, 'Type'), 'axes')
        error('rischan:class', 'parent must be axes');
    end
    ax = newplot(parent);
    next_plot = get(ax, 'NextPlot');
    set(ax, 'NextPlot', 'add', 'Box', 'on');
    restore = onCleanup(@() set(ax, 'NextPlot', next_plot));
end
