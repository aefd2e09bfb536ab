function losses_db = empirical_pathloss_db(varargin)
    % EMPIRICAL_PATHLOSS_DB The mean loss of an FI or CI model, as a column.
    %   losses_db = rischan.empirical_pathloss_db(model, geometries), for rows of [d1_m d2_m theta_t_deg theta_r_deg].
    %
    %   See also rischan.empirical_free_space, rischan.empirical_draw_db.
    losses_db = rischan_mex('empirical_pathloss_db', varargin{:});
end
