function expect(value, name, class_name)
    % EXPECT Refuse all but one object of a class.
    if ~isa(value, class_name) || numel(value) ~= 1
        error('rischan:class', '%s must be one %s, but is of class %s', name, class_name, class(value));
    end
end
