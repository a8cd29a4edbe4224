"""A calculation in the forms that leave the program: links, files and text to paste."""
