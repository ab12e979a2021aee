"""Inputs and independent checks that the tests share."""
