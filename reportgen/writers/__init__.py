"""The blocks of a report as Markdown, HTML, PDF and Word."""
