"""Many combinations at once. This is the only code that needs NumPy."""
