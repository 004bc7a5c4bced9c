import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Snapshot } from '../../data/page-data';
import { type Area, routeTo } from '../../model/areas';
import { counted, number } from '../../model/format';
import { type Tile, layOutTiles } from '../../model/tiles';
import { useWidth } from '../use-width';
import { Link } from './link';

/** The fewest commits per file for each shade after the first. */
const HEAT = [1, 2, 4, 8];
const HEAT_LABELS = ['0', '1', '2–3', '4–7', '8+'];

function TileBox({ tile, snapshot }: { tile: Tile; snapshot: Snapshot }): VNode {
  const { area, label, score, commits, isFrame, left, top, width, height } = tile;
  const heat = snapshot.churnDays ? HEAT.filter((least) => Math.round(commits) >= least).length : 1;
  const attributes = {
    class: isFrame ? 'tile frame' : area ? `tile heat-${heat}` : 'tile rest',
    style: { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` },
    title: `${area?.key ?? label}: score ${number(score)}${area && area.kind !== 'file' ? ` in ${counted(area.files, 'file')}` : ''}`,
  };
  const text = width >= 44 && height >= 22 && (
    <>
      <span>{label}</span>
      {(isFrame || height >= 38) && <small>{number(score)}</small>}
    </>
  );
  if (!area) return <div {...attributes}>{text}</div>;
  return (
    <Link to={routeTo(area, snapshot.projects.length > 1)} aria-label={attributes.title} {...attributes}>
      {text}
    </Link>
  );
}

export function Treemap({
  areas,
  snapshot,
  height,
}: {
  areas: Area[];
  snapshot: Snapshot;
  height: number;
}): VNode {
  const [ref, width] = useWidth();
  const tiles = useMemo(
    () => (width ? layOutTiles(areas, { left: 0, top: 0, width, height }) : []),
    [areas, width, height],
  );
  return (
    <>
      <div ref={ref} class="treemap" role="group" aria-label="Treemap" style={{ height: `${height}px` }}>
        {tiles.map((tile) => (
          <TileBox key={tile.area?.key} tile={tile} snapshot={snapshot} />
        ))}
      </div>
      <p class="legend hint">
        <span>
          Size: score.{snapshot.churnDays && ` Shade: commits per file in ${snapshot.churnDays} days`}
        </span>
        {snapshot.churnDays &&
          HEAT_LABELS.map((label, heat) => (
            <span>
              <i class={`swatch heat-${heat}`} />
              {label}
            </span>
          ))}
      </p>
    </>
  );
}
