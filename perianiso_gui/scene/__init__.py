"""Pictures and plots, without Qt, so that scripts draw what the window draws."""
