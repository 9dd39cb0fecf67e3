# A melody that wanders by chance and closes on a chord. Change the cue's seed for another.

define mode is scale("D dorian");

define walk(step) is [
  note(degree(mode, step), choose(E, E, Q, Q, H), velocity: random(55, 90)) |
  walk(clamp(step + choose(-2, -1, -1, 1, 1, 2), -3, 9))
];

define drone is note([D2, A2], W, instrument: "strings", velocity: 50);

do [walk(0); loop(drone)] until remaining <= 2 then note(chord("Dm"), H)
