"""The shell command, one file a subcommand."""
