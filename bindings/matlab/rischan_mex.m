function varargout = rischan_mex(varargin) %#ok<STOUT>
    % RISCHAN_MEX The gateway behind the rischan package. It is not an interface: see help rischan.Scenario.
    %   This file runs only while the MEX file of the same name is missing.
    error('rischan:not_built', 'The MEX file of rischan is not built for this program yet. Run rischan_build.');
end
