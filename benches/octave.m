% Times bench.c's workload cascade16-singly from Octave or MATLAB: in one call for each link, and through a Channel.
% Prints for each link WAY/SEED, its seconds, and 0 for the memory, which is the host's.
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

order = repmat(0:seeds - 1, 1, rounds);
links_s = zeros(size(order));
for link = 1:numel(order)
    seed = order(link);
    tic();
    [h, delays_s] = s.draw_taps('bs', 'ue', seed, 0, 'part', 'cascaded', 'precision', 'single');
    links_s(link) = toc();
end
fprintf('octave-draw-taps/%d %.6g 0\n', [order; links_s]);

for link = 1:numel(order)
    seed = order(link);
    tic();
    c = s.draw('bs', 'ue', seed);
    [h, delays_s] = c.taps(0, 'part', 'cascaded', 'precision', 'single');
    c = [];  % This deletes the channel.
    links_s(link) = toc();
end
fprintf('octave-channel/%d %.6g 0\n', [order; links_s]);
