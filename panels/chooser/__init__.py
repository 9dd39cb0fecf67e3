"""Paints RepChooser. The overlay's draw handler shows it."""
