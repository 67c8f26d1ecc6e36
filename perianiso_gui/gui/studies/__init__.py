"""The Study menu and its windows."""
