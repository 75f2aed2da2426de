/** Tabs as WAI-ARIA describes them: one stop for Tab, and arrows within. */

import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";

export interface Tab<Id extends string> {
  id: Id;
  title: string;
  icon?: LucideIcon;
}

interface TabsProps<Id extends string> {
  /** Ties the tabs to their `TabPanel`. */
  name: string;
  label: string;
  tabs: readonly Tab<Id>[];
  selected: Id;
  onSelect: (id: Id) => void;
  class?: string;
}

export function Tabs<Id extends string>(props: TabsProps<Id>) {
  const { name, tabs, selected, onSelect } = props;
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = tabs.findIndex(({ id }) => id === selected);
    const moves: Partial<Record<string, number>> = {
      ArrowLeft: at - 1,
      ArrowRight: (at + 1) % tabs.length,
      Home: 0,
      End: -1,
    };
    const next = tabs.at(moves[event.key] ?? tabs.length);
    if (!next || event.altKey) return;
    event.preventDefault();
    onSelect(next.id);
    document.getElementById(`${name}-tab-${next.id}`)?.focus();
  };
  return (
    <div
      role="tablist"
      aria-label={props.label}
      class={props.class ?? "segments"}
      onKeyDown={onKeyDown}
    >
      {tabs.map(({ id, title, icon: Icon }) => (
        <button
          key={id}
          type="button"
          role="tab"
          id={`${name}-tab-${id}`}
          aria-selected={id === selected}
          aria-controls={`${name}-panel`}
          tabIndex={id === selected ? 0 : -1}
          onClick={() => onSelect(id)}
        >
          {Icon && <Icon />}
          {title}
        </button>
      ))}
    </div>
  );
}

interface TabPanelProps {
  name: string;
  selected: string;
  class: string;
  children: ComponentChildren;
}

export function TabPanel({ name, selected, ...rest }: TabPanelProps) {
  const tab = `${name}-tab-${selected}`;
  return <div role="tabpanel" id={`${name}-panel`} aria-labelledby={tab} {...rest} />;
}
