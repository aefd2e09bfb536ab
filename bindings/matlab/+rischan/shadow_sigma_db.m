function sigmas_db = shadow_sigma_db(varargin)
    % SHADOW_SIGMA_DB The deviation of the shadow fading at each horizontal distance.
    %   sigmas_db = rischan.shadow_sigma_db(model, condition, distances_2d_m), where CONDITION is 'los' or 'nlos'.
    %
    %   See also rischan.pathloss_model.
    sigmas_db = rischan_mex('shadow_sigma_db', varargin{:});
end
