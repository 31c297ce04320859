import { fillCovariance } from '../../../econometrics/dsge/model/calibration.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { simulateExperiment } from '../../../econometrics/dsge/simulation/simulate.ts';
import { drawNormalRows } from '../../../econometrics/dynamics/simulation.ts';
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { semidefiniteRoot } from '../../../numerics/state-space/smoother.ts';
import { defineAnalysis } from '../../definition.ts';
import { findActiveShocks } from '../variables-and-shocks.ts';
import { readSimulationInputs, type SimulationInputs } from './inputs.ts';
import { simulationOptions } from './options.ts';
import { simulationPresets } from './presets.ts';
import { buildSimulationResult } from './result.ts';

/** @throws {AnalysisError} If no shock has a variance. */
function buildShockCovariance({ model, experiment }: SimulationInputs): Matrix {
  const covariance = zeros(model.shocks.length, model.shocks.length);
  fillCovariance(experiment.calibration.shocks, [...model.shocks.keys()], covariance);
  findActiveShocks(model, [covariance]);
  return covariance;
}

const drawShocks = (covariance: Matrix, periodCount: number, random: Random): Matrix =>
  drawNormalRows(semidefiniteRoot(covariance), periodCount, random);

export const dsgeSimulate = defineAnalysis({
  id: 'dsge-simulate',
  title: 'Simulate a DSGE model',
  group: 'dsge',
  help:
    'Computes the path of a Dynare model after given shocks. The shocks may be announced (perfect foresight), ' +
    'surprises under a lower bound or another occasionally binding constraint, or surprises at order 1 to 3. By ' +
    "default it runs the file's first perfect_foresight_solver, simul or occbin_solver.",
  references: [
    'Juillard, M. (1996). Dynare: a program for the resolution and simulation of dynamic models with forward variables through the use of a relaxation algorithm. CEPREMAP Working Paper 9602.',
    'Guerrieri, L. and M. Iacoviello (2015). OccBin: a toolkit for solving dynamic models with occasionally binding constraints easily. Journal of Monetary Economics 70, 22–38.',
  ],
  needs: { data: 'none', model: 'required' },
  options: simulationOptions,
  presets: simulationPresets,
  prepare(options, resources) {
    const inputs = readSimulationInputs(readModel(resources.model(), 'solution'), options);
    // Without random shocks the path is computed here, so that a failure leaves no run in the project.
    return options.randomShocks
      ? { inputs, covariance: buildShockCovariance(inputs) }
      : { inputs, simulation: simulateExperiment(inputs.model, inputs.experiment) };
  },
  run({ inputs, covariance, simulation }, { random }) {
    const { model, experiment } = inputs;
    const randomShocks = covariance && drawShocks(covariance, experiment.periods, random);
    return buildSimulationResult(inputs, simulation ?? simulateExperiment(model, experiment, randomShocks));
  },
});
