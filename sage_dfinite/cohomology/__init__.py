"""Resolutions, restriction, localization, and Ext into formal power series."""
