"""Self-contained HTML pages, and punched cards as SVG."""
