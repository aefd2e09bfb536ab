function losses_db = cascaded_pathloss_db(varargin)
    % CASCADED_PATHLOSS_DB The loss over a surface, from two hops' models and its radar cross-section.
    %   losses_db = rischan.cascaded_pathloss_db(first, first_condition, second, second_condition, rcs_dbsm, ...
    %                                            first_2d_m, second_2d_m)
    %
    %   This is the white paper's equation 3-1. The horizontal distances have one size, or one of them is a scalar.
    %
    %   See also rischan.pathloss_model, rischan.ideal_rcs_dbsm.
    losses_db = rischan_mex('cascaded_pathloss_db', varargin{:});
end
