function parse_all(varargin)
    % PARSE_ALL Fail if Octave's parser finds one of its extensions of the language in any of these files.
    state = warning('error', 'Octave:language-extension');
    for path = varargin
        feval('__parse_file__', path{1});
    end
    warning(state);
end
