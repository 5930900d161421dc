"""Finding cover for somebody who is away after the roster was made."""
