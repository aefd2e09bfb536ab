function run_script(path)
    % RUN_SCRIPT Run an example or a snippet without a display, and render each of its figures.
    hide_figures();
    evalin('base', sprintf('source(''%s'')', path));
    [~, name] = fileparts(path);
    for window = get(0, 'Children')'
        set(window, 'PaperUnits', 'inches', 'PaperPosition', [0, 0, 15, 12]);
        print(window, '-dpngcairo', sprintf('build/%s-%d.png', name, window));
    end
end
