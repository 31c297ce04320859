/** A job and its outputs as opaque bytes, which the main process can pass on however large their data are. */
import { deserialize, serialize } from 'node:v8';
import type { Provenance } from '../contract/result.ts';
import type { JobOutput } from './coordinator.ts';
import type { Job } from './job.ts';

export interface PackedJob {
  readonly provenance: Provenance;
  readonly bytes: Uint8Array;
}

export type JobPayload = Job | PackedJob;

export function packJob(job: Job): PackedJob {
  // The serializer's own buffer cannot be transferred between threads.
  return { provenance: job.provenance, bytes: new Uint8Array(serialize(job)) };
}

export function unpackJob(payload: Job | Pick<PackedJob, 'bytes'>): Job {
  return 'bytes' in payload ? (deserialize(payload.bytes) as Job) : payload;
}

/** The outputs of a packed job are packed too. */
export type OutputsPayload = JobOutput['outputs'] | Uint8Array;

export function packOutputs(outputs: JobOutput['outputs']): Uint8Array {
  return serialize(outputs);
}

export function unpackOutputs(payload: OutputsPayload): JobOutput['outputs'] {
  return payload instanceof Uint8Array ? (deserialize(payload) as JobOutput['outputs']) : payload;
}
