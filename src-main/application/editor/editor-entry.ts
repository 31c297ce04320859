/** The entry of the thread that reads and solves the model in the editor. */
import type { ModelSource } from '../../contract/data.ts';
import type { Request } from '../../contract/operations.ts';
import { readModel } from '../../econometrics/dsge/model/read-model.ts';
import { toFailure } from '../../contract/errors.ts';
import { serveRequests } from '../request-thread.ts';
import { assignParameters } from './assignments.ts';
import { listModelSymbols } from './outline.ts';
import { checkModel, runParameterExperiment } from './solving.ts';
import { chooseTimeout, runWithTimeout } from './timeout.ts';

export type EditorOperation = 'editor.names' | 'editor.check' | 'editor.respond' | 'editor.assign';

export type EditorMessage = {
  [O in EditorOperation]: { readonly operation: O; readonly request: Request<O>; readonly source: ModelSource };
}[EditorOperation];

function computeResponse({ operation, request, source }: EditorMessage): unknown {
  switch (operation) {
    case 'editor.names':
      return listModelSymbols(readModel(source, 'solution'));
    case 'editor.check':
      return checkModel(source);
    case 'editor.respond':
      return runParameterExperiment(source, request.values, request);
    case 'editor.assign':
      return { text: assignParameters(source, readModel(source, 'solution'), request.values).text };
  }
}

serveRequests((message: EditorMessage) => {
  try {
    return runWithTimeout(() => computeResponse(message), chooseTimeout(message.source));
  } catch (error) {
    if (message.operation !== 'editor.check') throw error;
    return { file: message.source.name, failure: toFailure(error) };
  }
});
