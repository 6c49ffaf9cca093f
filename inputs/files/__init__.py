"""From a file's bytes to its grids of cells, and writing a file safely."""
