"""What each chapter says. How it is laid out is in the templates."""
