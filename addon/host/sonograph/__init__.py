"""The Blender side of sonographs: their settings, their images, and the frames of the edit."""
