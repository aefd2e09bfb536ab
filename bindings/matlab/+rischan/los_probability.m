function probabilities = los_probability(varargin)
    % LOS_PROBABILITY The probability of a line of sight at each horizontal distance.
    %   probabilities = rischan.los_probability(model, distances_2d_m)
    %
    %   See also rischan.pathloss_model.
    probabilities = rischan_mex('los_probability', varargin{:});
end
