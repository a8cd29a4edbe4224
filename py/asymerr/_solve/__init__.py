"""The numerical work. Everything here is in shifted, scaled units and knows nothing of text."""
