/** Holds the library: beside the work where there is room, and otherwise in a dialog over it. */

import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Examples, Reference } from "../library/library.js";
import { Card, IconButton } from "../ui/parts.js";
import { mediaQuery } from "./media.js";

export type Shelf = "Examples" | "Reference";

const isWide = mediaQuery("(min-width: 1180px)");

export const openShelf = signal<Shelf | undefined>(isWide.peek() ? "Examples" : undefined);
isWide.subscribe((wide) => {
  if (!wide) openShelf.value = undefined;
});

export function Sidebar() {
  const shelf = openShelf.value;
  if (!shelf) return null;
  if (!isWide.value) return <Drawer shelf={shelf} />;
  const close = (): void => {
    openShelf.value = undefined;
    document.querySelector<HTMLElement>(`.shelf-${shelf.toLowerCase()}`)?.focus();
  };
  return (
    <aside class="sidebar" aria-label={shelf}>
      <Contents shelf={shelf} onClose={close} onChoose={() => undefined} />
    </aside>
  );
}

function Drawer({ shelf }: { shelf: Shelf }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      class="sidebar"
      aria-label={shelf}
      onClose={() => (openShelf.value = undefined)}
      onClick={({ target }) => target === dialog.current && close()}
    >
      <Contents shelf={shelf} onClose={close} onChoose={close} />
    </dialog>
  );
}

interface ContentsProps {
  shelf: Shelf;
  onClose: () => void;
  onChoose: () => void;
}

function Contents({ shelf, onClose, onChoose }: ContentsProps) {
  const Body = { Examples, Reference }[shelf];
  const close = <IconButton class="quiet" icon={X} label="Close" onClick={onClose} />;
  return (
    <Card title={shelf} actions={close}>
      <Body onChoose={onChoose} />
    </Card>
  );
}
