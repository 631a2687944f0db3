"""The algorithms of Bansal et al.: one file a stage, then one a theorem."""
