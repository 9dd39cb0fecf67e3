# Pitch follows an animated property, and each of its keyframes strikes a drum.
# First add the property in the Script panel, under Properties, and name it "height".

define height is clamp(property("height"), 0, 4);

define follow is note(degree(scale("C major"), round(height * 3)), S, instrument: "mallets");

define keyframe(name, value) is if value <= 0 then note(kick, Q) else note(hat, E);

do loop(follow) until height >= 4 then note(chord("C", 5), W, instrument: "bell")
