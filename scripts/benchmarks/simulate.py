"""Writes a table in which the best model varies with the inputs: simulate.py ROWS MODELS FILE [KIND].

In the kind "ordered", which is the default, model k always predicts normal(k, 1), so each resembles
its neighbours. In the kind "scattered" the models' means are drawn anew for each row.
"""
import math
import random
import sys

rows, models = int(sys.argv[1]), int(sys.argv[2])
scattered = sys.argv[4:] == ["scattered"]
random.seed(1)
cells = [[random.gauss(0, 0.5) for _ in range(models)] for _ in range(8)]
slopes = [(random.gauss(0, 0.5), random.gauss(0, 0.5)) for _ in range(models)]
with open(sys.argv[3], "w") as out:
    print("cell,x,y", *(f"lpd_m{k + 1}" for k in range(models)), sep=",", file=out)
    for _ in range(rows):
        cell, x, y = random.randrange(8), random.gauss(0, 1), random.gauss(0, 1)
        bent = max(x, 0) if scattered else abs(x)
        odds = [math.exp(c + a * bent + b * y) for c, (a, b) in zip(cells[cell], slopes)]
        means = [random.gauss(0, 1.5) for _ in range(models)] if scattered else range(models)
        # The outcome comes from one of the models.
        outcome = random.gauss(random.choices(means, odds)[0], 1)
        lpd = (-0.5 * (outcome - mean) ** 2 - 0.9189 for mean in means)
        print(cell, *(f"{value:.5f}" for value in (x, y, *lpd)), sep=",", file=out)
