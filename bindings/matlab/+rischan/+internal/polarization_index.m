function index = polarization_index(word)
    % POLARIZATION_INDEX 1 for 'vertical' and 2 for 'horizontal'.
    index = find(ischar(word) & strcmpi({word}, {'vertical', 'horizontal'}));
    if isempty(index)
        error('rischan:unknown_name', 'polarization must be ''vertical'' or ''horizontal''');
    end
end
