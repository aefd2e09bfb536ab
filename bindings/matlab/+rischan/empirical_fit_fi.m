function model = empirical_fit_fi(varargin)
    % EMPIRICAL_FIT_FI Fit the floating-intercept model to measured losses by least squares.
    %   model = rischan.empirical_fit_fi(geometries, losses_db), for rows of [d1_m d2_m theta_t_deg theta_r_deg].
    %   The shadow fading's deviation is the root mean square of what is left.
    %
    %   See also rischan.empirical_free_space, rischan.empirical_pathloss_db.
    model = rischan_mex('empirical_fit_fi', varargin{:});
end
