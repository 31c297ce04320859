import { createSubscriber, MediaQuery } from 'svelte/reactivity';
import { darkTheme, lightTheme, type ChartTheme } from '../../src-main/presentation/palette.ts';

const prefersDark = new MediaQuery('prefers-color-scheme: dark');

const watchThemeSetting = createSubscriber((update) => {
  const observer = new MutationObserver(update);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  return () => observer.disconnect();
});

/** The theme that `<html data-theme>` names, else the system's, as in theme.css. What reads it follows a change. */
export function getChartTheme(): ChartTheme {
  watchThemeSetting();
  const { theme } = document.documentElement.dataset;
  return theme === 'dark' || (theme !== 'light' && prefersDark.current) ? darkTheme : lightTheme;
}
