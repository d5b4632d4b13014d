"""An export as a whole: its folder or zip file, and what its data capture system says of its files."""
