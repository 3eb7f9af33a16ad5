"""The default solve on seeded random models, against references from given meshes."""
