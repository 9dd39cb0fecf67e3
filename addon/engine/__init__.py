"""Music and sound from plain data. Nothing in here imports bpy."""
