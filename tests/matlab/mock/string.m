classdef string
    % STRING Stands in for MATLAB's string arrays, which Octave lacks: string(text) or string({text, ...}).

    properties
        texts
    end

    methods

        function self = string(texts)
            self.texts = cellstr(texts);
        end

        function texts = cellstr(self)
            texts = self.texts;
        end

        function text = char(self)
            text = char(self.texts);
        end

        function yes = isstring(~)
            yes = true;
        end

    end
end
