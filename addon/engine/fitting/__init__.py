"""Chooses repeat counts and tempo so that music fits picture."""
