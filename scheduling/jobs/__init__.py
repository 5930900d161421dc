"""Background jobs: the queue, the workers that run them, and the pages that show how they are doing."""
