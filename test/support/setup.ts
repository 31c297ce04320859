import fc from 'fast-check';
import { loadAnalyses } from '../../src-main/analyses/catalogue.ts';

await loadAnalyses();
fc.configureGlobal({ seed: 20_070_601 });
