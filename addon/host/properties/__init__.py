"""What Cuesmith stores in a .blend."""
