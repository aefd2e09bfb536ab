function losses_db = pathloss_db(varargin)
    % PATHLOSS_DB The mean loss without penetration at each horizontal distance.
    %   losses_db = rischan.pathloss_db(model, condition, distances_2d_m), where CONDITION is 'los' or 'nlos'.
    %
    %     model = rischan.pathloss_model('UMa', 3.5e9, 25, 1.5);
    %     losses_db = rischan.pathloss_db(model, 'los', 50:50:500);
    %
    %   See also rischan.pathloss_model.
    losses_db = rischan_mex('pathloss_db', varargin{:});
end
