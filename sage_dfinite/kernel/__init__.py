"""Compiled code that imports nothing of Sage."""
