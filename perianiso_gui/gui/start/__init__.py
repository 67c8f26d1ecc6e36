"""Launch, preflight and self-test."""
