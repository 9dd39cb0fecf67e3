"""The Blender side of tapestries: the template library, the analysis, gap fills and live audition."""
