"""The Lark grammars (LALR), one for each family of commands."""
