@#define countries = ["us", "ea", \\
                      "jp"] // The order of the shocks.
@#define size(i) = 0.1*i + 1/3
@#ifndef lags
  @# define lags = 2
@#endif
