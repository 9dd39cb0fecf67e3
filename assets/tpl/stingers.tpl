# A pulse, with a stinger on every hit that climbs each time, and a bell on every marker.

define hit is
  with transpose = 2 * (count(hit) mod 6) in [
    note(chord("Cm", 3), H, velocity: 110);
    note(crash, H)
  ];

define marker(name) is if name != "in" then note(G5, Q, instrument: "bell");

loop([note(C2, E, velocity: 75) | note(C2, E, velocity: 50)])
