"""Rewrites a user's SVG as plain shapes and text, which a browser and the PDF draw alike."""
