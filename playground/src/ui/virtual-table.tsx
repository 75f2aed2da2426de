import type { ComponentChildren } from "preact";
import { useVirtualRows } from "./virtual.js";

const ROW_HEIGHT = 32;

interface VirtualTableProps {
  label: string;
  columns: ComponentChildren[];
  count: number;
  cells: (index: number) => ComponentChildren[];
  onPoint?: (index: number | undefined) => void;
}

/** A table of any length, whose rows are numbered from 1. */
export function VirtualTable({ label, columns, count, cells, onPoint }: VirtualTableProps) {
  const { ref, indices, above, below } = useVirtualRows(count, ROW_HEIGHT);
  return (
    <div ref={ref} class="scroller" role="group" aria-label={label} tabIndex={0}>
      <table class="table" aria-rowcount={count + 1} onPointerLeave={() => onPoint?.(undefined)}>
        <thead>
          <tr aria-rowindex={1}>
            <th class="number">#</th>
            {columns.map((column) => (
              <th>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden="true" style={{ height: `${above}px` }} />
          {indices.map((index) => (
            <tr
              key={index}
              aria-rowindex={index + 2}
              style={{ height: `${ROW_HEIGHT}px` }}
              onPointerEnter={() => onPoint?.(index)}
            >
              <td class="number">{index + 1}</td>
              {cells(index).map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
          <tr aria-hidden="true" style={{ height: `${below}px` }} />
        </tbody>
      </table>
    </div>
  );
}
