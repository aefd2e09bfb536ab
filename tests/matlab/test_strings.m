function test_strings()
    % TEST_STRINGS String objects work wherever text does. Octave has none, so a class of that name stands in.
    mock = fullfile(fileparts(mfilename('fullpath')), 'mock');
    addpath(mock);
    restore = onCleanup(@() rmpath(mock));
    as = @(text) feval('string', text);
    [plain, expected] = load_scene();
    s = rischan.Scenario.load(as('tests/bindings/scene.toml'));
    c = s.draw(as('bs'), as('ue'), 7);
    assert(isequal(c.response(0, as('part'), as('direct')), expected.response(0, 'part', 'direct')));
    c.steer_beams(as('ris'), 'bs', as({'ue', 'wall'}));
    expected.steer_beams('ris', 'bs', {'ue', 'wall'});
    assert(isequal(c.weights('ris'), expected.weights('ris')));
    s.set_node(as('bs'), as('array'), struct('polarization', as('cross')));
    assert(size(s.array_pattern('bs', [90, 0]), 2) == 2 * size(plain.array_pattern('bs', [90, 0]), 2));
    refused('shape', @() s.draw(as({'bs', 'bs'}), 'ue', 1));
    options = rischan.internal.options(struct('polarization', 'vertical'), {as('polarization'), as('horizontal')});
    assert(strcmp(options.polarization, 'horizontal'));
end
