"""The engine's speed and quality, under each constraint and on awkward graphs."""
