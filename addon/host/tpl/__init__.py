"""The Blender side of TPL: what scripts hear of the picture, and where their mistakes are."""
