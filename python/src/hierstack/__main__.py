"""``python -m hierstack`` runs the command line."""

from hierstack._java import main

main()
