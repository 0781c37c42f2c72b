"""Operations on a whole dataset. Each returns new data and leaves its input as it was."""
