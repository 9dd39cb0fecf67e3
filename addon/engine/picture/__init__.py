"""Reads frames from videos and images."""
