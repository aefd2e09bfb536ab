function columns_xyz = frame(orientation_deg)
    % FRAME A node's local x, y and z axes as global columns (TR 38.901 equation 7.1-4).
    c = cosd(orientation_deg);
    s = sind(orientation_deg);
    bearing = [c(1), -s(1), 0; s(1), c(1), 0; 0, 0, 1];
    downtilt = [c(2), 0, s(2); 0, 1, 0; -s(2), 0, c(2)];
    slant = [1, 0, 0; 0, c(3), -s(3); 0, s(3), c(3)];
    columns_xyz = bearing * downtilt * slant;
end
