"""What runs the tools, recounts their labels and prints the tables."""
