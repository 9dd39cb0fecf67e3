# Sounds that end, for use as motifs: give a TPL motif the sound mel(D4), or canon(mel(C4), 2).

define mel(root) is
  [note(root + 5, Q) | note(root + 4, Q) | note(root + 3, Q) | note(root + 11, Q)];

# Sounds can be parameters too.
define canon(tune, beats) is [tune; tune(transpose: -12) @ beats];

define endings(main, first, second) is
  repeat i from 1 to 2 in [main | if i = 1 then first else second];

endings(canon(mel(D4), 2), note(A3, H), note(chord("D"), H))
