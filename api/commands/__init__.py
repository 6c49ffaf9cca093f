"""One function for each command, with the settings of that command."""
