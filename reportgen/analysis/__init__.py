"""A whole case evaluated: its verdict, and the studies that evaluate it again with other inputs."""
