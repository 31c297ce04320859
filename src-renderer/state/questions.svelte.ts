interface Prompt<Answer extends string = string> {
  readonly title: string;
  readonly detail: string;
  /** The labels of the buttons that go ahead. The last one is emphasised. */
  readonly answers: readonly Answer[];
  /** Whether the last answer stops or replaces work. */
  readonly isDestructive?: boolean;
}

/** The modal question on screen, if any. */
class PromptState {
  current = $state.raw<Prompt & { resolve(answer?: string): void }>();

  /** Resolves to the chosen answer, or to undefined if the user goes back. */
  async ask<const Answer extends string>(question: Prompt<Answer>): Promise<Answer | undefined> {
    this.current?.resolve();
    const { promise, resolve } = Promise.withResolvers<string | undefined>();
    const asked = { ...question, resolve };
    this.current = asked;
    const answer = await promise;
    if (this.current === asked) this.current = undefined;
    return answer as Answer | undefined;
  }
}

export const prompts = new PromptState();
