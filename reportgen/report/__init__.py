"""Private. Results to documents: typesetting, figures and writers. Computes no engineering."""
