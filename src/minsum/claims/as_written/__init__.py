"""Steps of the paper followed to the letter, where minsum's own pipeline takes another way."""
