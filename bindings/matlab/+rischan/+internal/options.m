function values = options(values, pairs)
    % OPTIONS Lay a cell array of name-value pairs over a struct of defaults. Strings become char.
    for index = find(cellfun(@isstring, pairs))
        pairs{index} = char(pairs{index});
    end
    known = fieldnames(values);
    for index = 1:2:numel(pairs)
        match = ischar(pairs{index}) & strcmpi(pairs(index), known);
        if ~any(match) || index == numel(pairs)
            error('rischan:usage', 'options are pairs of a name and a value. Known: %s', strjoin(known', ', '));
        end
        values.(known{match}) = pairs{index + 1};
    end
end
