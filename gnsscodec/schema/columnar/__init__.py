"""Many messages at once, with NumPy: as tables of columns, or as objects built in bulk."""
