/** What the main pane shows: a screen of `screens/index.ts`, with that screen's properties. */
export type View =
  | { readonly screen: 'overview' }
  | { readonly screen: 'jobs' }
  | { readonly screen: 'data'; readonly name: string }
  | { readonly screen: 'vintages'; readonly name: string; readonly column: string }
  | { readonly screen: 'model'; readonly name: string }
  | { readonly screen: 'analysis'; readonly id: string }
  | { readonly screen: 'run'; readonly id: number }
  | { readonly screen: 'round' }
  | { readonly screen: 'compare'; readonly left: number; readonly right: number }
  | { readonly screen: 'report'; readonly id: number };

class Navigation {
  view = $state.raw<View>({ screen: 'overview' });
  /** The title of the chosen tab of the run on screen; empty for the first. */
  resultTab = $state('');
  analysisMenuOpen = $state(false);
  /** One of the dialogs that need no project. */
  dialog = $state<'new-project' | 'settings' | 'shortcuts' | 'log' | 'licences'>();

  show(view: View): void {
    if (this.isShowing(view)) return;
    this.view = view;
    this.resultTab = '';
  }

  isShowing(view: View): boolean {
    return JSON.stringify(view) === JSON.stringify(this.view);
  }
}

export const navigation = new Navigation();
