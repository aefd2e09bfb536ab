function model = pathloss_model(varargin)
    % PATHLOSS_MODEL One hop's path loss and line-of-sight model (TR 38.901 clause 7.4), as a struct.
    %   model = rischan.pathloss_model(environment, carrier_hz, bs_height_m, ut_height_m, name, value, ...)
    %
    %   ENVIRONMENT is a word of scenario files, such as 'UMa'. An option that is 0 has the environment's default:
    %     'optional_nlos'                         Whether NLOS takes the optional formula of Table 7.4.1-1.
    %     'environment_height_m'                  For UMa.
    %     'building_height_m', 'street_width_m'   For RMa and SMa.
    %     'vegetation_density'                    For SMa.
    %     'clutter_density', 'clutter_size_m'     For InF.
    %     'clutter_height_m'                      For InF-SH and InF-DH.
    %
    %   See also rischan.pathloss_db, rischan.shadow_sigma_db, rischan.los_probability, rischan.cascaded_pathloss_db.
    model = rischan_mex('pathloss_model', varargin{:});
end
