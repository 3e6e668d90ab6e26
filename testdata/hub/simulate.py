#!/usr/bin/env python3
"""Writes the simulated hub beside this file. Needs only the standard library."""
import datetime, math, pathlib, random, statistics

HERE = pathlib.Path(__file__).parent
LEVELS = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95]
PEAKS = {"01": 300, "06": 2000, "36": 900, "50": 25}
WEEKS = range(14)
random.seed(1)


def saturday(week):
    return datetime.date(2023, 11, 4) + datetime.timedelta(weeks=week)


def log_mean(location, week):
    return math.log(PEAKS[location]) - ((week - 7) / 5) ** 2


def error_and_spread(model, location, week, horizon):
    if model == "flat":  # expects no change from last week
        return log_mean(location, week - 1) - log_mean(location, week + horizon), 0.3
    if model == "metro":  # knows the two large places, and runs high elsewhere
        return (0 if location in ("06", "36") else 0.5), 0.15
    return (0, 0.15) if model == "newcomer" else (0, 0.6)


for model in "flat", "metro", "newcomer", "vague":
    folder = HERE / "model-output" / model
    folder.mkdir(parents=True, exist_ok=True)
    for week in WEEKS[5:] if model == "newcomer" else WEEKS:
        with open(folder / f"{saturday(week)}-{model}.csv", "w") as out:
            print("reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value", file=out)
            for location in PEAKS:
                for horizon in 0, 1:
                    error, spread = error_and_spread(model, location, week, horizon)
                    centre = log_mean(location, week + horizon) + error + random.gauss(0, 0.07)
                    for level in LEVELS:
                        value = round(math.exp(statistics.NormalDist(centre, spread).inv_cdf(level)))
                        task = saturday(week), "admissions", horizon, location, saturday(week + horizon)
                        print(*task, "quantile", level, value, sep=",", file=out)

with open(HERE / "target-data.csv", "w") as out:
    print("target_end_date,target,location,observation", file=out)
    for week in range(-2, WEEKS[-1]):
        for location in PEAKS:
            count = round(random.lognormvariate(log_mean(location, week), 0.13))
            print(saturday(week), "admissions", location, count, sep=",", file=out)
