"""The experiment of Wilson and Leimeister: steps to the mean, by exp and by the retraction."""
