import { mapMixture, type Predictive } from '../../../econometrics/forecasting/predictive.ts';
import type { PointAndDistribution } from '../../../models/prediction.ts';
import { chooseDecimalsByMagnitude } from '../../dynamics/bands.ts';
import { getNowcastDisplayUnit } from '../../nowcast-unit.ts';
import type { NowcastChange } from './changes.ts';
import { getSd, type NowcastView } from './view.ts';

function scaleDistribution(distribution: Predictive, scale: number): Predictive {
  return distribution.kind === 'student-t'
    ? { ...distribution, location: scale * distribution.location, scale: scale * distribution.scale }
    : mapMixture(distribution, { scale, shift: 0 });
}

/** The view for tables, charts and text. `values` and the outputs keep the unit of the target's transformation. */
export function convertToDisplayUnit(view: NowcastView): NowcastView {
  const { target, panel, change } = view;
  const { unit, scale } = getNowcastDisplayUnit(target.transform);
  if (scale === 1) return view;
  const scalePrediction = <Prediction extends PointAndDistribution>(prediction: Prediction): Prediction => {
    const { point, distribution } = prediction;
    return {
      ...prediction,
      point: scale * point,
      distribution: distribution && scaleDistribution(distribution, scale),
    };
  };
  // A release of the target is rescaled too, so its weight is unchanged.
  const getSeriesScale = (series: string): number => (series === target.name ? scale : 1);
  const scaleChange = ({ reported, previous, revisionImpact, current, news }: NowcastChange): NowcastChange => ({
    reported: scale * reported,
    previous: scale * previous,
    revisionImpact: scale * revisionImpact,
    current: scale * current,
    news: news.map((item) => {
      const own = getSeriesScale(item.series);
      const { actual, expected, weight, impact } = item;
      return {
        ...item,
        actual: own * actual,
        expected: own * expected,
        weight: (scale / own) * weight,
        impact: scale * impact,
      };
    }),
  });
  const quarters = view.quarters.map((each) => ({
    ...scalePrediction(each),
    members: each.members.map(scalePrediction),
  }));
  const data = panel.values.data.map((value, index) => (index % panel.values.columns === 0 ? scale * value : value));
  return {
    ...view,
    panel: { ...panel, values: { ...panel.values, data } },
    quarters,
    monthly: view.monthly.map(scalePrediction),
    change: change && scaleChange(change),
    pathChanges: view.pathChanges.map(scaleChange),
    upcoming: view.upcoming.map((release) => {
      const own = getSeriesScale(release.series);
      const { expected, sd, weight, impactSd } = release;
      return {
        ...release,
        expected: own * expected,
        sd: own * sd,
        weight: (scale / own) * weight,
        impactSd: scale * impactSd,
      };
    }),
    unit,
    decimals: chooseDecimalsByMagnitude(Float64Array.of(getSd(quarters[0]))),
  };
}
