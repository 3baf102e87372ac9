"""File formats: text files of frames, navigation files, tables and receiver logs."""
