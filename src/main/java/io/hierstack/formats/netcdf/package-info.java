/** NetCDF-4 files, as ArviZ and xarray write them. Needs the optional library jhdf. */
@NullMarked
package io.hierstack.formats.netcdf;

import org.jspecify.annotations.NullMarked;
