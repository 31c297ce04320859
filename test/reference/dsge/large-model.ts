/** A ring of New Keynesian economies that trade with their neighbours, with five variables each. */
export function buildRingModel(count: number) {
  const each = (line: (i: number, next: number) => string) =>
    Array.from({ length: count }, (_, i) => line(i, (i + 1) % count)).join('\n');
  return `var ${each((i) => `y${i} p${i} r${i} u${i} real${i}`)};
    varexo ${each((i) => `e${i}`)};
    model(linear);
    ${each(
      (i, next) => `y${i} = 0.5*y${i}(+1) + 0.4*y${i}(-1) + 0.05*y${next} - 0.2*real${i} + u${i};
        p${i} = 0.6*p${i}(+1) + 0.3*p${i}(-1) + 0.05*p${next} + 0.1*y${i};
        r${i} = 0.7*r${i}(-1) + 0.3*(1.8*p${i} + 0.2*y${i});
        u${i} = ${0.5 + (0.45 * i) / count}*u${i}(-1) + e${i};
        real${i} = r${i} - p${i}(+1);`,
    )}
    end;
    shocks; ${each((i) => `var e${i} = 1;`)} end;`;
}
