/**
 * New Keynesian countries with habits, investment adjustment costs and Rotemberg prices, linked by technology spillovers
 * and world demand. Each country has 13 variables, 5 states and 2 shocks.
 */
export function writeMultiCountryModel(countryCount: number, commands: string) {
  return `@#define N = ${countryCount}
var yw;
parameters beta delta alpha habit kappa eps phi rho spill inertia phipi phiy share;
beta = 0.99; delta = 0.025; alpha = 0.33; habit = 0.6; kappa = 2.5; eps = 6; phi = 60;
rho = 0.9; spill = 0.05; inertia = 0.7; phipi = 1.8; phiy = 0.1; share = 0.2;
@#for i in 1:N
var c@{i} lam@{i} h@{i} k@{i} inv@{i} q@{i} y@{i} w@{i} rk@{i} mc@{i} pi@{i} r@{i} a@{i};
varexo ea@{i} er@{i};
parameters sigma@{i} chi@{i};
sigma@{i} = 1.5 + 0.1*@{i};
@#endfor
model;
yw = (0
@#for i in 1:N
  + y@{i}
@#endfor
  )/@{N};
@#for i in 1:N
@#if i == N
@#define j = 1
@#else
@#define j = i + 1
@#endif
lam@{i} = (c@{i} - habit*c@{i}(-1))^(-sigma@{i});
lam@{i} = beta*lam@{i}(+1)*r@{i}/pi@{i}(+1);
chi@{i}*h@{i} = lam@{i}*w@{i};
k@{i} = (1 - delta)*k@{i}(-1) + inv@{i}*(1 - kappa/2*(inv@{i}/inv@{i}(-1) - 1)^2);
1 = q@{i}*(1 - kappa/2*(inv@{i}/inv@{i}(-1) - 1)^2 - kappa*(inv@{i}/inv@{i}(-1) - 1)*inv@{i}/inv@{i}(-1))
  + beta*lam@{i}(+1)/lam@{i}*q@{i}(+1)*kappa*(inv@{i}(+1)/inv@{i} - 1)*(inv@{i}(+1)/inv@{i})^2;
q@{i} = beta*lam@{i}(+1)/lam@{i}*(rk@{i}(+1) + (1 - delta)*q@{i}(+1));
y@{i} = exp(a@{i})*k@{i}(-1)^alpha*h@{i}^(1 - alpha);
w@{i} = mc@{i}*(1 - alpha)*y@{i}/h@{i};
rk@{i} = mc@{i}*alpha*y@{i}/k@{i}(-1);
phi*(pi@{i} - 1)*pi@{i} = 1 - eps + eps*mc@{i} + beta*phi*lam@{i}(+1)/lam@{i}*(pi@{i}(+1) - 1)*pi@{i}(+1)*y@{i}(+1)/y@{i};
y@{i}*(1 - phi/2*(pi@{i} - 1)^2) = c@{i} + inv@{i} + share*yw;
r@{i} = r@{i}(-1)^inertia*(pi@{i}^phipi*(y@{i}/yw)^phiy/beta)^(1 - inertia)*exp(er@{i});
a@{i} = rho*a@{i}(-1) + spill*a@{j}(-1) + ea@{i};
@#endfor
end;
steady_state_model;
cost = (eps - 1)/eps;
rent = 1/beta - 1 + delta;
capital = (cost*alpha/rent)^(1/(1 - alpha));
yw = capital^alpha;
@#for i in 1:N
a@{i} = 0; h@{i} = 1; q@{i} = 1; pi@{i} = 1; r@{i} = 1/beta; mc@{i} = cost; rk@{i} = rent;
k@{i} = capital; inv@{i} = delta*capital; y@{i} = yw; w@{i} = cost*(1 - alpha)*yw;
c@{i} = (1 - share)*yw - inv@{i};
lam@{i} = ((1 - habit)*c@{i})^(-sigma@{i});
chi@{i} = lam@{i}*w@{i};
@#endfor
end;
shocks;
@#for i in 1:N
var ea@{i}; stderr 0.007; var er@{i}; stderr 0.002;
@#endfor
end;
${commands}
`;
}
