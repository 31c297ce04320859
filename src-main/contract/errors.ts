/** The location of an error in the user's input. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The path of an option, such as `models.2.lags`. */
  readonly option?: string;
}

/** An error as plain data, which survives a process boundary and the project file. */
export interface Failure {
  /** `input`: the user can correct it. `internal`: a bug in Hindcast. */
  readonly fault: 'input' | 'internal';
  /** Stable, for programs. */
  readonly code: string;
  readonly message: string;
  readonly remedy: string;
  readonly place?: SourceLocation;
  readonly stack?: string;
}

/** An error in the input: a stable code, a message that names the parameters and values, and a remedy. */
export class AnalysisError extends Error {
  readonly code: string;
  readonly remedy: string;
  readonly place: SourceLocation | undefined;

  constructor(details: { code: string; message: string; remedy: string; place?: SourceLocation }) {
    super(details.message);
    this.name = 'AnalysisError';
    this.code = details.code;
    this.remedy = details.remedy;
    this.place = details.place;
  }
}

/** The codes of a failing drive or network connection. libuv reports many of Windows' network errors as `UNKNOWN`. */
const driveErrorCodes = new Set(
  `EIO ESTALE UNKNOWN ETIMEDOUT ECONNRESET ECONNABORTED ECONNREFUSED ENOTCONN ENETDOWN ENETRESET ENETUNREACH EHOSTDOWN
   EHOSTUNREACH ENODEV ENXIO EREMOTEIO`.split(/\s+/),
);

export const driveErrorText = {
  cause: 'the drive or its network connection failed',
  remedy: 'Check the drive and its network connection, then try again.',
};

/** Whether `error` is a system error of Node with one of `driveErrorCodes`. */
export function isDriveError(error: unknown): error is Error & { code: string; path?: string } {
  return error instanceof Error && 'syscall' in error && 'code' in error && driveErrorCodes.has(String(error.code));
}

export function toFailure(error: unknown): Failure {
  if (isDriveError(error)) {
    const { cause, remedy } = driveErrorText;
    const message = `Cannot access ${error.path ?? 'a file'}: ${cause} (${error.code}).`;
    return { fault: 'input', code: 'disk-error', message, remedy };
  }
  if (error instanceof AnalysisError) {
    const { code, message, remedy, place } = error;
    return { fault: 'input', code, message, remedy, ...(place && { place }) };
  }
  return {
    fault: 'internal',
    code: 'internal',
    message: error instanceof Error ? error.message : String(error),
    remedy: 'This is a bug in Hindcast, not an error in your input. Please report it, with what you were doing.',
    ...(error instanceof Error && { stack: error.stack }),
  };
}

/** The error to throw again on this side of a process boundary. */
export function fromFailure(failure: Failure): Error {
  if (failure.fault === 'input') return new AnalysisError(failure);
  const error = new Error(failure.message);
  error.stack = failure.stack ?? error.stack;
  return error;
}

/**
 * Runs `work`, and adds `context` to any `AnalysisError` that it throws. A location that already names a file is kept.
 */
export function withContext<T>(context: { subject?: string; place?: SourceLocation }, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    throw new AnalysisError({
      code: error.code,
      message: context.subject ? `${context.subject}: ${error.message}` : error.message,
      remedy: error.remedy,
      place: error.place?.file || !context.place ? error.place : { ...context.place, ...error.place },
    });
  }
}

/** For example `model.mod, line 12, column 5`; empty if nothing is known. */
export function formatSourceLocation(place: SourceLocation | undefined): string {
  const parts = [
    place?.file,
    place?.line && `line ${place.line}`,
    place?.column && `column ${place.column}`,
    place?.option && `option ${place.option}`,
  ];
  return parts.filter(Boolean).join(', ');
}
