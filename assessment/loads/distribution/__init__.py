"""How much of a lane's load one girder, or one strip of a slab, carries."""
