// Three linked economies from included files.
@#includepath "parts"
@#include "settings.inc"
var
@#for c in countries
  y_@{c}
@#endfor
;
@#for (c, weight) in [("us", 0.5), ("ea", 0.3), ("jp", 0.2)]
  varexo e_@{c};
  parameters w_@{c};
  w_@{c} = @{weight};
@#endfor
model(linear);
@#for c in countries
  @#include "econ" + "omy.inc"
@#endfor
end;
shocks;
@#for i in 1:length(countries)
  var e_@{countries[i]}; stderr @{size(i)};
@#endfor
end;
stoch_simul(order=1, irf=12, nograph);
