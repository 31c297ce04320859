/** The type of the functions that implement the page's operations. */
import type { Operation, Request, Responses } from '../contract/operations.ts';

export type Handlers<Operations extends Operation> = {
  readonly [O in Operations]: (request: Request<O>) => Responses[O] | Promise<Responses[O]>;
};
