function run_tests(folder, varargin)
    % RUN_TESTS Run the named tests, or all test_*.m, on the MEX file in FOLDER. Start in the repository's root.
    addpath(fullfile(pwd(), 'bindings', 'matlab'));
    addpath(fullfile(pwd(), folder));
    assert(strcmp(which('rischan_mex'), fullfile(pwd(), folder, ['rischan_mex.' mexext()])));
    names = varargin;
    if isempty(names)
        listing = dir('tests/matlab/test_*.m');
        names = strrep({listing.name}, '.m', '');
    end
    for name = names
        lastwarn('');
        feval(name{1});
        assert(isempty(lastwarn()), '%s left a warning', name{1});
        assert(rischan_mex('handle_count') == 0, '%s left handles', name{1});
        fprintf('%s: %s ok\n', folder, name{1});
    end
end
