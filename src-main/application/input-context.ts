import type { Project } from '../project/project.ts';
import type { InputResolver } from './input-resolver.ts';

/** The part of a `Workspace` that loading and saving data needs. A thread with its own connection also has one. */
export interface InputContext {
  readonly project: Project;
  readonly resolver: InputResolver;
}
