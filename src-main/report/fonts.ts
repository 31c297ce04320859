/** The report's typeface. Loading this also gives it to the canvas. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { GlobalFonts } from '@napi-rs/canvas';

const require = createRequire(import.meta.url);

export const fontFamily = 'Source Sans 3';

/** Each covers the Latin, Greek and Cyrillic alphabets. */
export const fonts = ['Regular', 'It', 'Semibold', 'Bold', 'BoldIt'].map((face) =>
  readFileSync(require.resolve(`source-sans/TTF/SourceSans3-${face}.ttf`)),
);

GlobalFonts.register(fonts[0], fontFamily);
