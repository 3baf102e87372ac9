"""Test vectors for decoders in any language, and the runner for them."""
