% Clears everything under live objects, and then quits with some. This is a script, as a function cannot clear all.
[s, c] = load_scene();
b = rischan.Batch.draw(s, 'bs', 'ue', 1:4, 'threads', 2);
setappdata(0, 'expected', b.response());
setappdata(0, 'survivor', b);
setappdata(0, 'stale_id', c.id);
clear('all');

% An object that outlives the clearing keeps the gateway loaded, and works.
b = getappdata(0, 'survivor');
assert(isequal(b.response(), getappdata(0, 'expected')) && rischan_mex('handle_count') == 1);
clear('rischan_mex', 'functions');
assert(isequal(b.response(), getappdata(0, 'expected')));

rmappdata(0, 'survivor');

for cycle = 1:20
    clear('all');
    assert(~mislocked('rischan_mex'));
    [s, c] = load_scene();
    b = rischan.Batch.draw(s, 'bs', 'ue', 1:4, 'threads', 2);
    assert(isequal(b.response(), getappdata(0, 'expected')));
end

% Unloaded by force, the gateway frees its handles, and no new object gets the id of an old one.
munlock('rischan_mex');
clear('rischan_mex');
[s, c] = load_scene();
assert(rischan_mex('handle_count') == 2);
refused('handle', @() b.response());
refused('handle', @() rischan_mex('channel_response', getappdata(0, 'stale_id')));
delete(b);
delete(b);
setappdata(0, 'survivor', c);
