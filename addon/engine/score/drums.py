"""The names of the General MIDI drum keys."""

_FIRST_KEY = 35
_NAMES_IN_KEY_ORDER = (
    *("kick2", "kick", "rim", "snare", "clap", "snare2", "tom6", "hat", "tom5", "pedalhat", "tom4"),
    *("openhat", "tom3", "tom2", "crash", "tom1", "ride", "china", "ridebell", "tambourine", "splash"),
    *("cowbell", "crash2", "vibraslap", "ride2", "hibongo", "lobongo", "muteconga", "hiconga", "loconga"),
    *("hitimbale", "lotimbale", "hiagogo", "loagogo", "cabasa", "maracas", "whistle", "longwhistle"),
    *("guiro", "longguiro", "claves", "hiblock", "loblock", "mutecuica", "cuica", "mutetriangle"),
    *("triangle", "shaker"),
)
DRUM_NAME_BY_KEY = dict(enumerate(_NAMES_IN_KEY_ORDER, _FIRST_KEY))
DRUM_KEY_BY_NAME = {
    **{name: key for key, name in DRUM_NAME_BY_KEY.items()},
    "bd": 36,
    "sd": 38,
    "sn": 38,
    "hh": 42,
    "hihat": 42,
    "oh": 46,
    "woodblock": 76,
    "hitom": 50,
    "tom": 47,
    "midtom": 47,
    "lotom": 45,
    "lowtom": 45,
    "floortom": 41,
}
