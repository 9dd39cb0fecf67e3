"""Everything under the interface: the engine, its Blender host, the scripting API and the command line."""
