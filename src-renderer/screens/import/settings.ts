/** The import settings as the preview shows them, taken from their schema so that a new one needs no code here. */
import { z } from 'zod';
import {
  importSettingsSchema,
  type ImportPreview,
  type ImportSettings,
} from '../../../src-main/contract/import-settings.ts';

type ImportOptionKey = keyof ImportSettings;

export interface ImportOption {
  readonly key: ImportOptionKey;
  readonly title: string;
  readonly help: string;
  /** Undefined for a setting that is typed. */
  readonly choices?: readonly { readonly value: unknown; readonly label: string }[];
  /** The value that typed text stands for. */
  parse(text: string): unknown;
}

/** All but the column types, which stand above their columns. */
export function listImportSettings({ alternatives }: Pick<ImportPreview, 'alternatives'>): ImportOption[] {
  return Object.entries(importSettingsSchema.shape).flatMap(([key, optional]): ImportOption[] => {
    const schema: z.ZodType = optional.unwrap();
    if (schema instanceof z.ZodRecord) return [];
    const labels = schema.meta()?.labels as Record<string, string> | undefined;
    const fixed = labels && Object.entries(labels).map(([value, label]) => ({ value, label }));
    const choices = fixed ?? alternatives[key as keyof typeof alternatives];
    const parse = (text: string): unknown => {
      if (schema instanceof z.ZodArray)
        return text
          .split(';')
          .map((item) => item.trim())
          .filter(Boolean);
      return schema instanceof z.ZodNumber && /^\d+$/.test(text) ? Number(text) : text;
    };
    const { title = key, description: help = '' } = optional.meta() ?? {};
    return [{ key: key as ImportOptionKey, title, help, choices, parse }];
  });
}

const flags = / \(--([a-z-]+)(?: "[^"]*"| [A-Z=]+)?\)/g;

/** The settings that a message names by their flags. */
export function findSettingsInMessage(message: string): string[] {
  return [...message.matchAll(flags)].map(([, flag]) =>
    flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
  );
}

/** A reader's message without the command line's flags. */
export function stripFlags(message: string): string {
  return message.replace(flags, '');
}
