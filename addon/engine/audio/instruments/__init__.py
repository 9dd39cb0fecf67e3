"""The built-in instruments. They are computed, and need no samples and no system library."""
