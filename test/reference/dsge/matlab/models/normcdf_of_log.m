function p = normcdf_of_log(x, sd)
p = normcdf(log(x), -sd^2/2, sd);
