function node = surface_node(scenario, channel, surface)
    % SURFACE_NODE Check the arguments that the plots of a surface share, and describe that surface.
    rischan.internal.expect(scenario, 'scenario', 'rischan.Scenario');
    rischan.internal.expect(channel, 'channel', 'rischan.Channel');
    node = scenario.get_node(surface);
    if ~strcmp(node.kind, 'surface')
        error('rischan:invalid', '"%s" is a %s, not a surface', node.name, node.kind);
    end
end
