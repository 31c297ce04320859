y_@{c} = e_@{c} + 0.1
@#for lag in 1:lags
  + @{0.4/lag}*y_@{c}(-@{lag})
@#endfor
@#for other in countries when other != c
  + 0.3*w_@{other}*y_@{other}(+1)
@#endfor
;
