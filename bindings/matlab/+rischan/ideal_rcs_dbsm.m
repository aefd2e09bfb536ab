function rcs_dbsm = ideal_rcs_dbsm(varargin)
    % IDEAL_RCS_DBSM The radar cross-section of an ideally steered panel of default cells.
    %   rcs_dbsm = rischan.ideal_rcs_dbsm(area_m2, carrier_hz, in_deg, out_deg), for angles off the normal (default 0).
    %
    %   See also rischan.cascaded_pathloss_db.
    rcs_dbsm = rischan_mex('ideal_rcs_dbsm', varargin{:});
end
