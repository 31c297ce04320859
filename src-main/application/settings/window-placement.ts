/** Stores the window's bounds, and fits them to the monitors that are currently connected. */
import { join } from 'node:path';
import { z } from 'zod';
import { JsonFileStore, getUserDirectories } from './user-files.ts';

const rectangleSchema = z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() });
const placementSchema = z.object({ bounds: rectangleSchema, maximised: z.boolean() });
type Rectangle = z.infer<typeof rectangleSchema>;
type Placement = z.infer<typeof placementSchema>;

const defaultSize = { width: 1360, height: 860 };

export function openPlacementStore(): JsonFileStore<Placement | undefined> {
  return new JsonFileStore<Placement | undefined>(
    join(getUserDirectories().settings, 'window.json'),
    placementSchema,
    undefined,
  );
}

function computeOverlapArea(a: Rectangle, b: Rectangle): number {
  const overlapWidth = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const overlapHeight = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(overlapWidth, 0) * Math.max(overlapHeight, 0);
}

/**
 * Fits the window within the monitor that it overlaps most; if it overlaps none, centres it on the primary monitor.
 * @param workAreas The work area of every monitor, the primary first.
 */
export function fitWindow(last: Rectangle | undefined, workAreas: readonly Rectangle[]): Rectangle {
  const [area] = last
    ? workAreas.toSorted((a, b) => computeOverlapArea(last, b) - computeOverlapArea(last, a))
    : workAreas;
  const width = Math.min((last ?? defaultSize).width, area.width);
  const height = Math.min((last ?? defaultSize).height, area.height);
  const isOnScreen = last && computeOverlapArea(last, area) > 0;
  const computeOffset = (requested: number, slack: number): number =>
    isOnScreen ? Math.min(Math.max(requested, 0), slack) : Math.floor(slack / 2);
  return {
    x: area.x + computeOffset((last?.x ?? 0) - area.x, area.width - width),
    y: area.y + computeOffset((last?.y ?? 0) - area.y, area.height - height),
    width,
    height,
  };
}
