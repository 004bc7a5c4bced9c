import { hierarchy, treemap, treemapSquarify } from 'd3-hierarchy';
import { type Area, areasOf } from './areas';
import { number } from './format';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Tile extends Box {
  /** Absent on the tile that stands for the areas too small to draw. */
  area?: Area;
  label: string;
  score: number;
  /** Recent commits per file, weighted by score. */
  commits: number;
  /** A frame has tiles inside it, below its heading. */
  isFrame: boolean;
}

const HEADING = 22;
const GAP = 2;
const MIN_TILE_PIXELS = 500;
const MAX_TILES = 500;
/** The shortest side at which a tile shows its contents, at each depth. */
const MIN_FRAME_SIDES = [110, 220];

type Entry = Pick<Tile, 'area' | 'label' | 'score' | 'commits'>;

function entryOf(areas: Area[]): Entry {
  const score = areas.reduce((sum, area) => sum + area.score, 0);
  const files = areas.flatMap((area) => area.members);
  const commits = files.reduce((sum, file) => sum + file.commits * file.score, 0) / score;
  const area = areas.length === 1 ? areas[0] : undefined;
  return { area, label: area?.label ?? `${number(areas.length)} more`, score, commits };
}

function foldSmall(areas: Area[], box: Box): Entry[] {
  const scored = areas.filter((area) => area.score > 0);
  const total = scored.reduce((sum, area) => sum + area.score, 0);
  const readable = (total * MIN_TILE_PIXELS) / (box.width * box.height);
  // The worst areas are drawn even where all are small, or the map would be a single tile.
  const smallest = Math.min(readable, (scored[0]?.score ?? 0) / 2);
  const large = scored.filter((area) => area.score >= smallest).slice(0, MAX_TILES);
  const small = scored.slice(large.length);
  return [...large.map((area) => [area]), ...(small.length > 0 ? [small] : [])].map(entryOf);
}

/** Fills the box with the areas, worst first, and opens up those that have room for their own contents. */
export function layOutTiles(areas: Area[], box: Box, depth = 0): Tile[] {
  type Node = { entry?: Entry; children?: Node[] };
  const children = foldSmall(areas, box).map((entry) => ({ entry }));
  const root = hierarchy<Node>({ children }).sum((node) => node.entry?.score ?? 0);
  const layout = treemap<Node>()
    .tile(treemapSquarify)
    .size([box.width, box.height])
    .paddingInner(GAP)
    .round(true);

  return (layout(root).children ?? []).flatMap(({ data, x0, x1, y0, y1 }) => {
    const place = { left: box.left + x0, top: box.top + y0, width: x1 - x0, height: y1 - y0 };
    const tile = { ...(data.entry as Entry), ...place, isFrame: false };
    const { area, left, top, width, height } = tile;
    const hasRoom = Math.min(width, height) >= (MIN_FRAME_SIDES[depth] ?? Infinity);
    if (!area || area.files < 2 || !hasRoom) return [tile];
    const inside = {
      left: left + GAP + 1,
      top: top + HEADING,
      width: width - 2 * (GAP + 1),
      height: height - HEADING - GAP - 1,
    };
    const contents = areasOf(area.members, area.kind === 'folder' ? area.key : '');
    return [{ ...tile, isFrame: true }, ...layOutTiles(contents, inside, depth + 1)];
  });
}
