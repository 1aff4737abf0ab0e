"""Getting bytes in and out. Nothing here knows of any graph format."""
