"""Files and pasted blocks to a Sheet.

bytes -> text or workbook -> Table (headings and rows of cells) -> Layout (what each column is) -> entries
"""
