"""MIDI files made byte by byte, so that no test of the reader leans on the writer."""

import struct

from cuesmith.addon.engine.exchange.midi_reader import parse_midi

TICKS = 480


def _variable(number):
    groups = [number & 0x7F]
    while number := number >> 7:
        groups.append(number & 0x7F | 0x80)
    return bytes(reversed(groups))


def meta(beat, kind, data):
    return [(beat, bytes([0xFF, kind]) + _variable(len(data)) + data)]


def note(beat, beats, key, velocity=80, channel=0):
    return [(beat, bytes([0x90 | channel, key, velocity])), (beat + beats, bytes([0x80 | channel, key, 0]))]


def melody(keys, start=0, **options):
    return [event for index, key in enumerate(keys) for event in note(start + index, 1, key, **options)]


def control(beat, number, value, channel=0):
    return [(beat, bytes([0xB0 | channel, number, value]))]


def tempo(beat, bpm):
    return meta(beat, 0x51, round(60e6 / bpm).to_bytes(3))


def metre(beat, count, unit):
    return meta(beat, 0x58, bytes([count, unit.bit_length() - 1, 24, 8]))


def midi_bytes(*tracks, file_type=1, division=TICKS):
    data = b"MThd" + struct.pack(">IHHh", 6, file_type, len(tracks), division)
    for events in tracks:
        body, tick = b"", 0
        for beat, message in sorted(events, key=lambda event: event[0]):
            body += _variable(round(beat * TICKS) - tick) + message
            tick = round(beat * TICKS)
        body += b"\x00\xff\x2f\x00"
        data += b"MTrk" + struct.pack(">I", len(body)) + body
    return data


def song_of(*tracks, **options):
    return parse_midi(midi_bytes(*tracks, **options), name="song", source="'song.mid'")
