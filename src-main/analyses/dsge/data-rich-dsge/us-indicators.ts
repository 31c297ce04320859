/**
 * 21 core and 7 non-core indicators for the Smets–Wouters model, from the bundled panel. The counts are Palmegiani's,
 * who does not list the series. The model's seven observed series are among the core ones.
 */
export const usIndicators = {
  core: {
    dy: ['OUTNFB', 'INDPRO'],
    dc: ['PCND_R', 'PCESV_R'],
    dinve: ['GPDIC1', 'PNFI_R'],
    dw: ['COMPRNFB'],
    labobs: ['EMRATIO', 'UNRATE', 'AWHMAN'],
    pinfobs: ['PCECTPI', 'PCEPILFE', 'CPIAUCSL'],
    robs: ['TB3MS'],
  },
  nonCore: ['PAYEMS', 'OPHNFB', 'HOUST', 'CPATAX_R', 'M2REAL', 'PPIACO', 'GS10TB3M'],
};

/** The panel's own codes difference these once more than the variables that they measure. */
export const usTransforms = {
  ...Object.fromEntries(['EMRATIO', 'UNRATE', 'AWHMAN', 'TB3MS'].map((name) => [name, 'level'])),
  ...Object.fromEntries(['PCECTPI', 'PCEPILFE', 'CPIAUCSL', 'PPIACO'].map((name) => [name, 'log-diff'])),
};
