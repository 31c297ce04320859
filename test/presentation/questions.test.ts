import { expect, test } from 'vitest';
import { analyses } from '../support/analysis.ts';
import { groupTitles } from '../../src-main/contract/catalogue.ts';
import {
  listQuestionAnalyses,
  findQuestion,
  questions,
  searchAnalyses,
} from '../../src-main/presentation/questions.ts';

const searchIds = (list: readonly { id: string }[]) => list.map(({ id }) => id);

test('every analysis belongs to one question, and every one listed exists', () => {
  const assignedIds = searchIds(questions.flatMap((question) => listQuestionAnalyses(question, analyses)));
  expect(assignedIds.toSorted()).toEqual(searchIds(analyses).toSorted());
  const listed = questions.flatMap((question) => Object.keys(question.analyses));
  expect(assignedIds.filter((id) => listed.includes(id))).toEqual(listed);
});

test('an analysis that no question lists is assigned by its group', () => {
  expect(questions.flatMap(({ groups = [] }) => groups).toSorted()).toEqual(Object.keys(groupTitles).toSorted());
  expect(findQuestion({ ...analyses[0], id: 'another', group: 'risk' })?.title).toBe('How bad could it get?');
});

test('its title finds each analysis first', () => {
  for (const { id, title } of analyses) expect(searchAnalyses(analyses, title)[0].id).toBe(id);
});

test.for([
  ['stoch_simul', 'dsge-solve'],
  ['shock_decomposition', 'dsge-history'],
  ['conditional_forecast', 'dsge-forecast'],
  ['IRFs', 'impulse-response'],
  ['qreg', 'quantile-regression'],
  ['pca', 'principal-components'],
  ['DM', 'diebold-mariano'],
  ['diebold-mar', 'diebold-mariano'],
  ['horse race', 'competition'],
  ['banbura modugno', 'dsge-news'],
  ['Kupiec', 'risk-backtest'],
  ['generalized dynamic', 'gdfm'],
  ['how bad could it get?', 'growth-at-risk'],
])('"%s" finds %s first', ([query, id]) => {
  expect(searchAnalyses(analyses, query)[0].id).toBe(id);
});

test('every word must be found', () => {
  expect(searchAnalyses(analyses, 'forecast zebra')).toEqual([]);
});
