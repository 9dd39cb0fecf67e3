"""Instruments, mixing and audio files."""
