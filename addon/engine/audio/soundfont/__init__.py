"""Sampled instruments from SF2 and SF3 files."""
