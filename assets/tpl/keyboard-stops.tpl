# Keys 1 and 2 are organ stops for the others. Choose a MIDI file under Performer.
# After section 12 of Dannenberg's "Extending Music Notation Through Programming".

define figure(p) is repeat step over [0, 4, 7, 12, 7, 4] in note(p + step, E);

define trill(p) is [note(p, S) | note(p + 2, S) | trill(p)];

define while_held(sound, k) is do sound until event keyup(n) and n = k;

define keydown(k, velocity) is
  if k > 12 then with velocity = velocity in [
    if keyisdown(1) then while_held(figure(k), k);
    if keyisdown(2) then while_held(trill(k), k);
    if not (keyisdown(1) or keyisdown(2)) then while_held(note(k, 4 * W), k)
  ];
