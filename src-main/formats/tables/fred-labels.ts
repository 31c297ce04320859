/** Names and units for the headline series of FRED-MD and FRED-QD, whose files have only mnemonics. */
import type { Column } from '../../contract/data.ts';

/** The heading of the date column in both databases. */
export const fredDateHeading = 'sasdate';

/** By unit, then by mnemonic. Units omit the base year, which changes between vintages. */
const descriptionsByUnit: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  'Billions of chained dollars': {
    GDPC1: 'Real GDP',
    PCECC96: 'Real consumption',
    GPDIC1: 'Real private investment',
    GCEC1: 'Real government spending',
    EXPGSC1: 'Real exports',
    IMPGSC1: 'Real imports',
    DPIC96: 'Real disposable income',
    RPI: 'Real personal income',
    W875RX1: 'Real personal income less transfers',
  },
  Index: {
    DPCERA3M086SBEA: 'Real consumption',
    INDPRO: 'Industrial production',
    IPMANSICS: 'Manufacturing production',
    GDPCTPI: 'GDP price index',
    PCECTPI: 'PCE prices',
    PCEPI: 'PCE prices',
    PCEPILFE: 'Core PCE prices',
    CPIAUCSL: 'Consumer prices',
    CPILFESL: 'Core consumer prices',
    PPIACO: 'Producer prices',
    OPHNFB: 'Labour productivity',
    ULCNFB: 'Unit labour costs',
    UMCSENTx: 'Consumer sentiment',
  },
  'Thousands of persons': {
    PAYEMS: 'Non-farm payroll employment',
    MANEMP: 'Manufacturing employment',
    CE16OV: 'Civilian employment',
    CLF16OV: 'Civilian labour force',
  },
  'Thousands of units at an annual rate': { HOUST: 'Housing starts', PERMIT: 'Building permits' },
  'Per cent': {
    UNRATE: 'Unemployment rate',
    CIVPART: 'Participation rate',
    TCU: 'Capacity utilisation',
    CUMFNS: 'Capacity utilisation in manufacturing',
    FEDFUNDS: 'Federal funds rate',
    TB3MS: '3-month Treasury bill rate',
    TB6MS: '6-month Treasury bill rate',
    GS1: '1-year Treasury yield',
    GS5: '5-year Treasury yield',
    GS10: '10-year Treasury yield',
    MORTGAGE30US: '30-year mortgage rate',
    AAA: 'Aaa corporate bond yield',
    BAA: 'Baa corporate bond yield',
  },
};

export const fredLabels: ReadonlyMap<string, Pick<Column, 'description' | 'unit'>> = new Map(
  Object.entries(descriptionsByUnit).flatMap(([unit, descriptions]) =>
    Object.entries(descriptions).map(([name, description]) => [name, { description, unit }] as const),
  ),
);
