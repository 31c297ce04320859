/** The entry of a thread that runs offloaded operations on its own connection to the project. */
import { Project } from '../../project/project.ts';
import { DatasetViewCache } from '../datasets/view-cache.ts';
import { InputResolver } from '../input-resolver.ts';
import { serveRequests } from '../request-thread.ts';
import { offloadedOperations, viewOperations, type OffloadContext, type OffloadedName } from './operations.ts';

export interface OffloadMessage {
  /** The project file's path. */
  readonly path: string;
  readonly name: OffloadedName;
  readonly request: unknown;
}

function openContext(path: string): OffloadContext {
  const project = Project.open(path, { takeoverPolicy: 'on-request' });
  const resolver = new InputResolver(project, { readsPaths: false });
  return { project, resolver, viewCache: new DatasetViewCache({ project, resolver }), isThread: true };
}

let viewContext: OffloadContext | undefined;

serveRequests(async ({ path, name, request }: OffloadMessage) => {
  // A view only reads, so its connection holds no lock and can stay open until the thread is terminated.
  const context = name in viewOperations ? (viewContext ??= openContext(path)) : openContext(path);
  try {
    return await offloadedOperations[name](context, request as never);
  } finally {
    if (context !== viewContext) context.project.close();
  }
});
