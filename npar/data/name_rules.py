"""What SPSS does not allow as the name of a variable."""

MAX_NAME_BYTES = 64
RESERVED_WORDS = frozenset({"ALL", "AND", "BY", "EQ", "GE", "GT", "LE", "LT", "NE", "NOT", "OR", "TO", "WITH"})
