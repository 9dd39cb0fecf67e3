# Calm until a marker called "door", then a chase, with a bell on every cut.
# [a | b] plays a and then b. [a; b] plays them together.

define calm is [
  note(chord("Am", 3), W, instrument: "strings", velocity: 55);
  repeat p over [A4, E5, C5, B4] in note(p, Q, velocity: 60)
];

define chase is [
  repeat p over [A1, A1, C2, A1, D2, A1, Eb2, D2] in note(p, E, instrument: "bass");
  notes("kick:q snare kick:e kick snare:q; hat:e*8")
];

# A definition with the name of an event plays whenever that happens.
define cut is note(A5, H, instrument: "bell", velocity: 50);

# The last expression is the cue. Whatever is endless stops at the cue's end.
do loop(calm) until event marker("door") then loop(chase)
