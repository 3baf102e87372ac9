"""Tables and pictures for other tools."""
