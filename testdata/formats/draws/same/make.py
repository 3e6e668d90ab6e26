"""Writes the Python files of this folder. Run it here, then make.R."""
import numpy as np, pandas as pd, xarray as xr

rng = np.random.default_rng(1)
y = rng.normal(size=6)
log_lik = (-0.919 - 0.5 * (y - y.mean() - rng.normal(size=(2, 20, 1)) / 6**0.5) ** 2).round(3)
pd.DataFrame(log_lik.reshape(40, 6)).to_csv("draws.csv", index=False)
np.save("big-endian.npy", log_lik.astype(">f8"))
np.save("grid-fortran.npy", np.asfortranarray(log_lik.reshape(2, 20, 2, 3)))
np.savez_compressed("mixed.npz", names=np.array([None]), design=np.eye(2), log_likelihood=log_lik)
np.save("pickle.npy", np.array([log_lik, None], dtype=object))

days = pd.date_range("2020-02-27", periods=6)
draws = xr.Dataset({"y": (("chain", "draw", "day"), log_lik)}, {"day": days})
draws.transpose().to_netcdf("reversed-axes.nc", group="log_likelihood",
                            encoding={"y": {"zlib": True, "fletcher32": True, "chunksizes": (4, 7, 1)}})
draws.to_dataframe().to_parquet("long.parquet")
xr.DataTree.from_dict({
    "log_likelihood": draws,
    "posterior_predictive": draws * 0,
    "predictions": (draws * 0 + np.arange(6)).isel(day=[2, 0, 1]),
    "observed_data": xr.Dataset({"y": ("day", y.round(2))}, {"day": days}),
    "constant_data": xr.Dataset({"wet": ("day", y > 0), "X": (("X_dim_0", "X_dim_1"), np.arange(12).reshape(6, 2)),
                                 "scale": 2.0}, {"day": days}),
}).to_netcdf("groups.nc")
