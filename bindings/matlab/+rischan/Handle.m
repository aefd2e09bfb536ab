classdef Handle < handle
    % HANDLE What the classes of the package share: each holds one of the library's objects.
    %   That object is freed with the last variable that refers to it, or by delete. It does not survive save, and
    %   cannot be sent to a parallel worker.

    properties (Hidden, Transient, SetAccess = protected)
        id = uint64([0, 0])
    end

    methods

        function delete(self)
            % DELETE Free the library's object now. Using it afterwards is an error, and deleting it again is not.
            try
                rischan_mex('handle_free', self.id);
            catch
                % The gateway is not built or has left the path, and a destructor must not throw.
            end
        end

        function live = is_live(self)
            % IS_LIVE Whether the object can be used. This is isvalid, which Octave lacks.
            live = rischan_mex('handle_is_live', self.id);
        end

    end

    methods (Hidden)

        function adopt(self, id)
            self.id = id;
        end

    end
end
