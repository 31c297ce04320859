/** Writes the simulated examples of the shortfall, complier, duration and risk class analyses. See examples/README.md. */
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { logistic } from '../../src-main/econometrics/regression/binary-model.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';

type Row = Record<string, number | string>;

function writeExample(
  name: string,
  count: number,
  descriptions: Record<string, string>,
  draw: (random: Random) => Row,
): void {
  const random = new Random(1, name);
  const names = Object.keys(descriptions);
  const formatCell = (cell: number | string): string =>
    typeof cell === 'number' ? String(Number(cell.toFixed(2))) : cell;
  const rows = range(1, count).map(() => draw(random));
  const writeCsv = (suffix: string, lines: string[]): void =>
    writeFileSync(resolve(import.meta.dirname, `../../examples/data/${name}${suffix}.csv`), `${lines.join('\n')}\n`);
  writeCsv('', [names.join(','), ...rows.map((row) => names.map((key) => formatCell(row[key])).join(','))]);
  writeCsv('-series', [
    'name,description,agency',
    ...names.map((key) => `${key},${descriptions[key]} (simulated),Simulated`),
  ]);
}

const drawUniform = (random: Random, min: number, max: number): number => min + (max - min) * random.uniform();

writeExample(
  'simulated-loans',
  800,
  {
    months: 'Months until default or censoring',
    defaulted: '1 if the loan defaulted',
    loan_to_value: 'Loan to value in per cent',
    debt_service: 'Debt service in per cent of income',
    credit_score: 'Credit score',
    floating_rate: '1 if the rate floats',
    borrower_age: 'Age of the borrower',
    loan_size: 'Size of the loan in thousands',
    region: 'Region',
  },
  (random) => {
    const [ratio, service, score] = [
      drawUniform(random, 40, 100),
      drawUniform(random, 10, 50),
      680 + 50 * random.normal(),
    ];
    const floating = random.integer(2);
    // The score's effect is constant; that of debt service grows with loan to value; a floating rate bites after month 24.
    const early = 0.012 * Math.exp(0.02 * (ratio - 70) - 0.012 * (score - 680) + 0.002 * (ratio - 45) * (service - 30));
    const needed = -Math.log(random.uniform()) / early;
    const failure = needed < 24 || !floating ? needed : 24 + (needed - 24) / 6;
    const censoring = Math.min(60, drawUniform(random, 12, 120));
    return {
      months: Math.ceil(4 * Math.min(failure, censoring)) / 4,
      defaulted: Number(failure <= censoring),
      loan_to_value: Math.round(ratio),
      debt_service: Math.round(service),
      credit_score: Math.round(score),
      floating_rate: floating,
      borrower_age: Math.round(drawUniform(random, 22, 65)),
      loan_size: Math.round(drawUniform(random, 60, 400)),
      region: ['north', 'south', 'west'][random.integer(3)],
    };
  },
);

writeExample(
  'simulated-guarantees',
  1000,
  {
    sales_growth: 'Growth of sales in per cent',
    guaranteed: '1 if the firm took a credit guarantee',
    offered: '1 if the firm was offered one',
    leverage: 'Debt in per cent of assets',
    exporter: '1 if the firm exports',
  },
  (random) => {
    const [leverage, exporter] = [drawUniform(random, 10, 80), random.integer(2)];
    const offered = Number(random.uniform() < logistic(0.01 * (leverage - 45) + 0.3 * exporter));
    // Some weak firms always take a guarantee and some strong ones never do. Compliers gain most when they do worst.
    const type = random.integer(8);
    const guaranteed = type < 2 ? type : offered;
    const shock = random.normal();
    const idiosyncratic = type < 2 ? (type === 1 ? -2 : 5) + 2 * shock : 7 * shock + guaranteed * (4 - 2 * shock);
    const growth = 5 - 0.08 * leverage + 2 * exporter + idiosyncratic;
    return { sales_growth: growth, guaranteed, offered, leverage: Math.round(leverage), exporter };
  },
);

const noise = range(1, 7).map((k) => `indicator_${k}`);
writeExample(
  'simulated-banks',
  900,
  {
    return_on_equity: 'Return on equity in per cent',
    loan_growth: 'Growth of loans in per cent',
    capital_ratio: 'Capital in per cent of assets',
    wholesale_funding: 'Wholesale funding in per cent of liabilities',
    ...Object.fromEntries(noise.map((name) => [name, 'An indicator with no effect'])),
  },
  (random) => {
    const [growth, capital, funding] = [
      drawUniform(random, -5, 25),
      drawUniform(random, 3, 15),
      drawUniform(random, 0, 60),
    ];
    const usual = 10 - 0.04 * (growth - 8) ** 2 + 5 * Math.log(capital / 8);
    return {
      return_on_equity: usual + (1 + 4 * (funding / 60) ** 2) * random.normal(),
      loan_growth: growth,
      capital_ratio: capital,
      wholesale_funding: funding,
      ...Object.fromEntries(noise.map((name) => [name, random.integer(100)])),
    };
  },
);

writeExample(
  'simulated-write-offs',
  5000,
  {
    write_off: 'Amount written off in the year in thousands',
    grade: 'Credit grade from A to C',
    secured: 'Whether the loan has collateral',
    year_share: 'Share of the year for which the loan was on the books',
  },
  (random) => {
    const [grade, secured] = [random.integer(3), random.integer(2)];
    const share = random.uniform() < 0.7 ? 1 : (1 + random.integer(3)) / 4;
    const hasLoss = random.uniform() < share * logistic(-1.8 + 0.6 * grade);
    const size = (10 * Math.exp(0.2 * grade - 0.6 * secured) * (random.uniform() ** -0.25 - 1)) / 0.25;
    return {
      write_off: hasLoss ? 0.01 + size : 0,
      grade: 'ABC'[grade],
      secured: secured ? 'yes' : 'no',
      year_share: share,
    };
  },
);
