"""A piece as notation that other programs open."""
