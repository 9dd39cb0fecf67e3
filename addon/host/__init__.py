"""The Blender side: stored properties, the timeline, strips and jobs."""
