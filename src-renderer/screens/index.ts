import type { Component } from 'svelte';
import type { View } from '../state/navigation.svelte.ts';
import AnalysisScreen from './analysis/AnalysisScreen.svelte';
import DataScreen from './data/DataScreen.svelte';
import JobsScreen from './jobs/JobsScreen.svelte';
import ModelScreen from './model/ModelScreen.svelte';
import OverviewScreen from './overview/OverviewScreen.svelte';
import RunScreen from './run/RunScreen.svelte';
import RoundScreen from './round/RoundScreen.svelte';
import CompareScreen from './compare/CompareScreen.svelte';
import ReportScreen from './report/ReportScreen.svelte';
import VintagesScreen from './vintages/VintagesScreen.svelte';

type Screens = { readonly [Name in View['screen']]: Component<Omit<Extract<View, { screen: Name }>, 'screen'>> };

/** The component for each kind of view. The view's other fields are its properties. */
export const screens: Screens = {
  overview: OverviewScreen,
  jobs: JobsScreen,
  data: DataScreen,
  vintages: VintagesScreen,
  model: ModelScreen,
  analysis: AnalysisScreen,
  run: RunScreen,
  report: ReportScreen,
  compare: CompareScreen,
  round: RoundScreen,
};
