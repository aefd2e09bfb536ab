function expect_between(value, name, least, most)
    % EXPECT_BETWEEN Refuse all but one real number in a range.
    if ~(isnumeric(value) && isscalar(value) && isreal(value) && value >= least && value <= most)
        error('rischan:invalid', '%s must be one number from %g to %g', name, least, most);
    end
end
