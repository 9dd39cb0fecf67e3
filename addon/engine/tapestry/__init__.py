"""Recordings taken apart and woven anew, after "Musical Tapestry" by Misra, Cook and Wang."""
