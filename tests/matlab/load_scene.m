function [s, c] = load_scene()
    % LOAD_SCENE The scenario of reference.c, and its draw: 2 x 3 ports, a 4 x 5 surface and two routes.
    s = rischan.Scenario.load('tests/bindings/scene.toml');
    c = s.draw('bs', 'ue', 7);
end
