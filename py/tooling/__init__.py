"""What `build.py` runs. None of it is in the wheel."""
