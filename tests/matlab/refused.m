function refused(id, call, words)
    % REFUSED Assert that a call raises the error rischan:ID, and that its message has WORDS if they are given.
    try
        call();
    catch failure
        assert(strcmp(failure.identifier, ['rischan:' id]), 'expected rischan:%s from %s, but got %s: %s', ...
               id, func2str(call), failure.identifier, failure.message);
        assert(nargin < 3 || ~isempty(strfind(failure.message, words)), 'unexpected message: %s', failure.message);
        return
    end
    error('expected rischan:%s from %s', id, func2str(call));
end
