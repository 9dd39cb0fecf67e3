# Memory: after every fourth key, the last four come back in reverse. Choose a MIDI file under Performer.

define answer is
  repeat p over reverse(history(keydown, 4)) in note(p, E, instrument: "bell", velocity: 55);

define keydown(k, velocity) is [
  do note(k, W, velocity) until event keyup(k);
  if count(keydown) mod 4 = 0 then answer @ Q
];
