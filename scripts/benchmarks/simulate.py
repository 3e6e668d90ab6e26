"""Writes a table in which the best model varies with the inputs: simulate.py ROWS MODELS FILE."""
import math
import random
import sys

rows, models = int(sys.argv[1]), int(sys.argv[2])
random.seed(1)
cells = [[random.gauss(0, 0.5) for _ in range(models)] for _ in range(8)]
slopes = [(random.gauss(0, 0.5), random.gauss(0, 0.5)) for _ in range(models)]
with open(sys.argv[3], "w") as out:
    print("cell,x,y", *(f"lpd_m{k + 1}" for k in range(models)), sep=",", file=out)
    for _ in range(rows):
        cell, x, y = random.randrange(8), random.gauss(0, 1), random.gauss(0, 1)
        odds = [math.exp(c + a * abs(x) + b * y) for c, (a, b) in zip(cells[cell], slopes)]
        # Model k predicts normal(k, 1), and the outcome comes from one of the models.
        outcome = random.gauss(random.choices(range(models), odds)[0], 1)
        lpd = (-0.5 * (outcome - k) ** 2 - 0.9189 for k in range(models))
        print(cell, *(f"{value:.5f}" for value in (x, y, *lpd)), sep=",", file=out)
