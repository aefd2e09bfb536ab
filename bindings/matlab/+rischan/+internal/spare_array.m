function array = spare_array(sizes, count, precision)
    % SPARE_ARRAY A complex array of COUNT values, whose memory no caller shares, for the gateway to overwrite.
    %   Octave clears and copies any array that a MEX file makes, but passes its own on as they are. The memory of the
    %   last result but one is used again, since in a loop the caller still holds the last.
    persistent older newer
    array = older;
    older = newer;
    % A result that is kept holds on to all of its memory, so little may be left over.
    if numel(array) > 1.25 * count || ~isa(array, precision)
        array = cast([1i, 1i], precision);
    end
    % If anything still shares the memory, this assignment moves the array away from it.
    array(count) = 1i;
    if count <= 524288  % At most 8 MiB are retained in each.
        newer = array;
    end
    array = reshape(array(1:count), sizes);
end
