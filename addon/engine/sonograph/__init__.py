"""Pictures into sound, after Lesbros: "Chromatic and Harmonic Scales for Intuitive Sonographic Compositions".

Time runs in steps of about 5 ms. Every control is an array of (steps, rows), with the bottom row first.
"""
