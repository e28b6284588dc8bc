"""What single columns are, and what they say. Every layout draws on these."""
