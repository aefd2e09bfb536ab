% The scene, the panel's phases, its beam and the power delay profile of one draw.
scenarios = fullfile(fileparts(mfilename('fullpath')), '..', 'scenarios');
s = rischan.Scenario.load(fullfile(scenarios, 'street.toml'));
c = s.draw('bs', 'ue', 7);

figure();
rischan.plot_scene(s, 'times_s', [0, 15], 'parent', subplot(2, 2, 1));
rischan.plot_phases(s, c, 'ris', 'parent', subplot(2, 2, 2));
rischan.plot_delay_profile(c, 'parent', subplot(2, 2, 3));
rischan.plot_pattern(s, c, 'ris', 'bs', 'parent', subplot(2, 2, 4));
