"""One module for each format of a sheet. Each has `write(outline, templates)`, which gives the file's bytes."""
