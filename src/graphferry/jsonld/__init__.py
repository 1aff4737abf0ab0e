"""JSON-LD 1.1 processing."""
