function losses_db = empirical_draw_db(varargin)
    % EMPIRICAL_DRAW_DB The loss of an FI or CI model with independent draws of the shadow fading, as a column.
    %   losses_db = rischan.empirical_draw_db(model, geometries, seed), for rows of [d1_m d2_m theta_t_deg theta_r_deg].
    %
    %   See also rischan.empirical_pathloss_db.
    losses_db = rischan_mex('empirical_draw_db', varargin{:});
end
