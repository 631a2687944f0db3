"""Results for people and programs: terminal summaries, JSON and pages."""
