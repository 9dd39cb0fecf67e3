# Every cut moves the harmony on, and the arpeggio starts again.

define changes is ["Dm", "Bb", "F", "C"];   # an index past the end wraps round

define shot(tones) is [
  note(tones, remaining, instrument: "strings", velocity: 50, transpose: -12);
  loop(repeat i from 0 to 5 in note(degree(tones, i), E, instrument: "pluck"))
];

define from_shot(n) is do shot(chord(changes[n])) until event cut then from_shot(n + 1);

from_shot(0)
