/** The model editor's operations. operations.ts merges them with the others. */
import { z } from 'zod';
import type { HistoryEntry } from './data-operations.ts';
import { maxEditorPeriods } from './editor-limits.ts';
import type { Failure, SourceLocation } from './errors.ts';
import type { ModelDraft, ModelSummary } from './project.ts';
import { emptyRequest, fileSchema, nameSchema } from './request-fields.ts';

const name = nameSchema;
/** Text that need not have been saved. It includes the files that came with the model of this name. */
const draft = { name, text: z.string() };
/** Parameter values, by name, that override those in the text. */
const values = z.record(z.string(), z.number());

const version = z.int().min(1);
/** The stored draft that the request supersedes. */
const draftId = z.int().positive().optional();

export const modelRequestSchemas = {
  /** The first file is the model; the others are files that it refers to. A name that is in use requires `replace`. */
  'model.import': z.strictObject({
    files: z.array(fileSchema).min(1),
    name: name.optional(),
    replace: z.boolean().optional(),
  }),
  'model.read': z.strictObject({ name }),
  /** Saves a version. It is refused as a conflict unless `baseVersion` is the latest, or is absent for a new model. */
  'model.save': z.strictObject({ ...draft, baseVersion: version.optional(), draftId }),
  /** Stores unsaved text, and replies with the id of the draft. */
  'model.storeDraft': z.strictObject({ ...draft, baseVersion: version, draftId }),
  'model.discardDraft': z.strictObject({ draftId: draftId.unwrap() }),
  /** The files that the latest version has besides its text. `version` only makes the request differ between versions. */
  'model.files': z.strictObject({ name, version: version.optional() }),
  'model.history': z.strictObject({ name }),
  /** Saves an earlier version again as the newest. With no `version`, undoes the latest change not yet undone. */
  'model.restore': z.strictObject({ name, version: version.optional() }),
  /** What a saved or bundled model declares. */
  'editor.names': z.strictObject({ name }),
  /** Reads and solves a text. What is wrong with it is part of the reply. */
  'editor.check': z.strictObject(draft),
  /** Impulse responses of the text, and of the text that `editor.assign` would make of it. */
  'editor.respond': z.strictObject({
    ...draft,
    values,
    shocks: z.array(z.string()),
    variables: z.array(z.string()),
    periods: z.int().min(1).max(maxEditorPeriods),
  }),
  /** The text with these values written into it. Saves nothing. */
  'editor.assign': z.strictObject({ ...draft, values }),
  'editor.templates': emptyRequest,
  /** Adds a copy of a template to the project, under a name that is not yet taken. */
  'editor.create': z.strictObject({ name, template: name }),
} as const;

export type ModelOperation = keyof typeof modelRequestSchemas;

export interface ModelSymbol {
  readonly name: string;
  readonly longName?: string;
  /** As declared, or else made from the name. */
  readonly tex: string;
}

export interface ModelNames {
  readonly variables: readonly ModelSymbol[];
  readonly shocks: readonly ModelSymbol[];
  readonly parameters: readonly ModelSymbol[];
  /** The variables in `varobs`. */
  readonly observed: readonly string[];
}

export interface TypesetEquation {
  readonly tex: string;
  /** `name` first, and bare; the others as `key: value`. */
  readonly tags: readonly string[];
  readonly place: SourceLocation;
}

export interface ParameterSlider extends ModelSymbol {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** A model that could be read, whether or not it can be solved. */
export interface ModelOutline extends ModelNames {
  readonly equations: readonly TypesetEquation[];
  /** The `#` definitions. */
  readonly definitions: readonly TypesetEquation[];
  readonly passedOver: readonly { readonly what: string; readonly place: SourceLocation }[];
  /** For the parameters that have a value, unless `steady_state_model` sets it. */
  readonly sliders: readonly ParameterSlider[];
  /** What responses can be drawn to: the file's own simulation, if it has one, and the shocks that have a variance. */
  readonly impulses: readonly Omit<ModelSymbol, 'tex'>[];
  /** The variables listed after `stoch_simul`, `rplot` or `occbin_graph`, or else the observed ones, or else all. */
  readonly reported: readonly string[];
  /** Whether the steady state and the responses are those of the variables' logarithms (`loglinear`). */
  readonly inLogarithms: boolean;
  /** The length of response that the file asks for. */
  readonly periods?: number;
}

/** A file that was imported with a model. `lines` is absent unless it is a short text file. */
export interface CompanionFile {
  readonly path: string;
  readonly lines?: readonly string[];
}

export interface ModelCheck {
  /** The file name that source locations use for the text itself, as opposed to the files that it includes. */
  readonly file: string;
  readonly outline?: ModelOutline;
  /** Why the text cannot be read or, if there is an outline, solved. */
  readonly failure?: Failure;
  /** Why a text that can be solved cannot be read for estimation, such as an invalid prior. */
  readonly estimationFailure?: Failure;
  /** There is exactly one stable solution. */
  readonly solution?: {
    /** One for each of the outline's variables. */
    readonly steadyState: readonly number[];
    readonly forwardLooking: number;
    readonly notes: readonly string[];
  };
}

/** By shock, by variable, by period; or why there are none. */
export interface ResponsePaths {
  readonly paths?: readonly (readonly (readonly number[])[])[];
  /** What the paths measure, and by which method. */
  readonly caption?: string;
  readonly failure?: Failure;
}

export interface ModelExperiment {
  readonly baseline: ResponsePaths;
  /** Absent if no value differs from the text's. */
  readonly changed?: ResponsePaths;
  /** Every parameter whose value changed, including those that the text computes from the given ones. */
  readonly values: Readonly<Record<string, number>>;
}

export interface ModelTemplate {
  /** `example:NAME`. */
  readonly reference: string;
  readonly title: string;
  readonly description: string;
}

export interface ModelResponses {
  'model.import': ModelSummary;
  'model.read': { readonly text: string; readonly version: number; readonly draft?: ModelDraft };
  'model.save': ModelSummary;
  'model.storeDraft': number;
  'model.discardDraft': null;
  'model.files': readonly CompanionFile[];
  /** The oldest first. */
  'model.history': readonly HistoryEntry[];
  'model.restore': ModelSummary;
  'editor.names': ModelNames;
  'editor.check': ModelCheck;
  'editor.respond': ModelExperiment;
  'editor.assign': { readonly text: string };
  'editor.templates': readonly ModelTemplate[];
  'editor.create': ModelSummary;
}
