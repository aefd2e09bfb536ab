function model = empirical_free_space(varargin)
    % EMPIRICAL_FREE_SPACE The empirical path loss model of a focused panel in free space, as a struct.
    %   model = rischan.empirical_free_space(area_m2, reference)
    %
    %   A geometry is a row of [d1_m d2_m theta_t_deg theta_r_deg]: the distances from the surface to the base station
    %   and to the user, and their angles off its normal. REFERENCE is one, by default [1 1 0 0].
    %
    %   The struct holds the FI and CI models, the white paper's equations 3-2 and 3-3, and may be changed:
    %     intercept_db        The loss at the reference.
    %     reference           A geometry. FI's is [1 1 0 0].
    %     distance_exponents  Beta or n, for the two sides.
    %     angle_exponents     Lambda or mu, for the two sides.
    %     shadow_sigma_db     The deviation of the shadow fading.
    %
    %   See also rischan.empirical_pathloss_db, rischan.empirical_fit_fi, rischan.empirical_fit_ci.
    model = rischan_mex('empirical_free_space', varargin{:});
end
