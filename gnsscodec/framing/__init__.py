"""Cutting streams into frames and lines, without I/O."""
