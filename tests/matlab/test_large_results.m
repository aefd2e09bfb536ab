function test_large_results()
    % TEST_LARGE_RESULTS Octave's large results use earlier ones' memory, and never any that is still referred to.
    [s, c] = load_scene();
    sizes_and_classes(c);
    kept_results(c);
    zeros_and_failures(s, c);
end

function H = large(c, count, time_s, precision)
    % 6 ports by 8400 offsets is past the size from which memory is used again.
    H = c.response((1:count) * 100, time_s, 'part', 'direct', 'precision', precision);
end

function sizes_and_classes(c)
    % The same, a little and much larger and smaller, and past the size that is retained; in either class.
    counts = [9000, 9000, 9000, 8400, 8400, 9900, 9900, 18000, 18000, 9000, 90000, 90000, 9000, 9000, 9000, 9000];
    singles = [1, 1, 1, 1, 1, 1, 0, 0, 1, 1, 0, 1, 0, 0, 1, 1];
    precisions = {'double', 'single'};
    tolerances = [1e-9, 1e-4];
    for call = 1:numel(counts)
        precision = precisions{singles(call) + 1};
        H = large(c, counts(call), call, precision);
        assert(isa(H, precision) && isequal(size(H), [2, 3, counts(call)]));
        some = [1, 2, 4321, counts(call) - 1, counts(call)];
        expected = c.response(some * 100, call, 'part', 'direct');
        misses = H(:, :, some) - expected;
        assert(norm(misses(:)) < tolerances(singles(call) + 1) * norm(expected(:)), 'call %d is wrong', call);
    end
end

function kept_results(c)
    % Each of these shares the result's memory, or a part of it.
    keepers = {@(H) H, @(H) H(:), @(H) H(:, :, 2:9), @(H) {H}, @(H) struct('H', H), @(H) @() H};
    readers = {@(x) x, @(x) x, @(x) x, @(x) x{1}, @(x) x.H, @(x) x()};
    for way = 1:numel(keepers)
        for count = [8400, 9000]
            kept = keepers{way}(large(c, count, 0, 'single'));
            before = double(readers{way}(kept));
            for time_s = 1:4
                large(c, 9000, time_s, 'single');
                assert(isequal(double(readers{way}(kept)), before), 'a later call changed result %d', way);
            end
        end
    end
end

function zeros_and_failures(s, c)
    expected = double(large(c, 9000, 0, 'single'));
    refused('invalid', @() large(c, 9000, NaN, 'single'));
    assert(isequal(double(large(c, 9000, 0, 'single')), expected));

    % Nothing of an earlier result shows through a blocked part, and its zeros do no harm to the next.
    s.set_hops('bs_ue', 'condition', 'blocked');
    blocked = s.draw('bs', 'ue', 7);
    for call = 1:3
        H = large(blocked, 9000, 0, 'single');
        assert(isequal(size(H), [2, 3, 9000]) && ~any(H(:)));
    end
    for call = 1:3
        assert(isequal(double(large(c, 9000, 0, 'single')), expected));
    end
end
