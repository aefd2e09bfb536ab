function model = empirical_fit_ci(varargin)
    % EMPIRICAL_FIT_CI Fit the close-in model's exponents and deviation, keeping a model's intercept and reference.
    %   model = rischan.empirical_fit_ci(model, geometries, losses_db), for rows of [d1_m d2_m theta_t_deg theta_r_deg].
    %
    %   See also rischan.empirical_free_space, rischan.empirical_pathloss_db.
    model = rischan_mex('empirical_fit_ci', varargin{:});
end
