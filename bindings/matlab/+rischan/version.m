function [release, abi_version] = version(varargin)
    % VERSION [release, abi_version] = rischan.version() gives the library's release and its interface's version.
    [release, abi_version] = rischan_mex('version', varargin{:});
end
