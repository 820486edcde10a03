"""Say what a satellite can broadcast. The checks, the updates and the learning all judge by this."""
