function hide_figures()
    % HIDE_FIGURES Make plots work without a display.
    warning('off', 'Octave:gnuplot-graphics');
    graphics_toolkit('gnuplot');
    set(0, 'DefaultFigureVisible', 'off');
end
