"""The user's work: the project, its file, the library, and the session with its undo."""
