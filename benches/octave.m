% Times bench.c's workload cascade16 from Octave or MATLAB, with the same seeds and the same median.
% Prints its name, the seconds for one link, and 0 for the memory, which is the host's.
addpath(fullfile(fileparts(mfilename('fullpath')), '..', 'bindings', 'matlab'));
seeds = 40;
rounds = 7;

s = rischan.Scenario('UMa', 2.6e9, 'wavefront', 'planar');
s.add_node('base_station', 'bs', [0, 0, 25], ...
           'array', struct('rows', 4, 'columns', 4, 'polarization', 'cross', 'element', 'tr38901'));
s.add_node('terminal', 'ue', [120, -30, 1.5], 'velocity_mps', [0.83, 0, 0], ...
           'array', struct('rows', 1, 'columns', 2, 'polarization', 'cross'));
s.add_node('surface', 'ris', [200, 40, 15], 'orientation_deg', [-160, 10, 0], 'rows', 16, 'columns', 16, ...
           'spacing_wavelengths', 0.4, 'phase_bits', 2, 'steer', struct('from', 'bs', 'to', 'ue'), ...
           'cell', struct('model', 'tr38901', 'polarization', 'vertical'));
s.set_hops('bs_ue', 'condition', 'blocked');
s.set_hops('bs_ris', 'condition', 'nlos');
s.set_hops('ris_ue', 'condition', 'nlos');
warning('off', 'rischan:warning');

rounds_s = zeros(1, rounds);
for index = 1:rounds
    start = tic();
    for seed = 0:seeds - 1
        c = s.draw('bs', 'ue', seed);
        [h, delays_s] = c.taps(0, 'part', 'cascaded', 'precision', 'single');
        c = [];  % This deletes the channel.
    end
    rounds_s(index) = toc(start) / seeds;
end
fprintf('octave-cascade16 %.6g 0\n', median(rounds_s));
