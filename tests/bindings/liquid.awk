# Checks the table of examples/c/liquid.c: errors fall from all to few, and the surface saves at least 10 dB at half.
{ print }
NR == 3 { all_lost = $2 == 1 && $3 > 0.9 }
NR > 2 && $2 <= 0.5 && without == "" { without = $1 }
NR > 2 && $3 <= 0.5 && with == "" { with = $1 }
END { exit !(all_lost && $2 < 0.8 && $3 < 0.05 && with + 10 <= (without == "" ? $1 : without)) }
