"""The Temporal Programming Language of Dannenberg's "Extending Music Notation Through Programming".

`parser` reads a script, `compiler` turns it into closures, and `performance` plays those on a `Machine`,
one input at a time.
"""
