"""Reading and writing numbers as text. No statistics here."""
