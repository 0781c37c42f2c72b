"""From bytes to typed commands: decoding, command boundaries, macros and parsing."""
