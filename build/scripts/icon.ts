/** Draws build/icon.png, from which electron-builder makes each system's icons. Run it when the logo changes. */
import { readFileSync, writeFileSync } from 'node:fs';
import { createCanvas, loadImage } from '@napi-rs/canvas';

const size = 1024;
/** Icons in a dock or a taskbar are expected to leave some room around them. */
const margin = 72;
const inner = size - 2 * margin;

const logo = readFileSync('src-renderer/logo.svg', 'utf8').replace('<svg ', `<svg width="${inner}" height="${inner}" `);
const canvas = createCanvas(size, size);
canvas.getContext('2d').drawImage(await loadImage(Buffer.from(logo)), margin, margin);
writeFileSync('build/icon.png', await canvas.encode('png'));
