// A choice of field for each column of a table of trades: the page's form of --map.

import type { VNode } from "preact";
import type { ColumnMap } from "../../io/source.js";
import { kindOf } from "../../io/trades/fields.js";
import { CASH_FLOWS, TRADES } from "../../io/trades/layouts.js";
import { printable } from "../../io/write/format.js";
import { save } from "../files.js";
import type { Headers } from "../jobs/headers.js";
import { Field, Options, plainChoices } from "./fields.js";

/** The choice that leaves a column to its header. No field has this name. */
const BY_HEADER = "?";
const FIELDS = Object.keys({ ...TRADES.columns, ...CASH_FLOWS.columns }).sort();

function unitsFor(field: string): readonly string[] {
  const kind = field === "time" ? "time" : (kindOf(field) ?? "");
  if (["rate", "spread", "strike"].includes(kind) || /^(bid|ask)?yield(To|$)/i.test(field)) return ["%", "bp"];
  if (["time", "period"].includes(kind)) return ["years", "months", "days"];
  return kind === "price" ? ["per 100"] : [];
}

/** A column goes by its header, or by its place if that is empty or not its own. */
function keyOf(headers: Headers, index: number): string {
  const { header } = headers[index];
  const isOwn = /^[^#\n][^\n]*$/.test(header) && headers.filter((other) => other.header === header).length === 1;
  return isOwn ? header : `#${index + 1}`;
}

interface ColumnChoicesProps {
  readonly headers: Headers;
  readonly map: ColumnMap;
  readonly onChange: (map: ColumnMap) => void;
}

export function ColumnChoices({ headers, map, onChange }: ColumnChoicesProps): VNode {
  const choice = ({ header, field: taken, unit: takenUnit }: Headers[number], index: number): VNode => {
    const key = keyOf(headers, index);
    const label = printable(header) || `Column ${index + 1}`;
    const isChosen = Object.hasOwn(map, key);
    const [field, unit = ""] = isChosen ? map[key].split(/[()]/) : [taken ?? ""];
    const choose = (chosen: string, chosenUnit = ""): void => {
      // A field moves to this column from any other that was given it.
      const others = Object.entries(map).filter(
        ([at, given]) => at !== key && (!given || given.split("(")[0] !== chosen),
      );
      const own = chosen === BY_HEADER ? [] : [[key, chosenUnit ? `${chosen}(${chosenUnit})` : chosen]];
      onChange(Object.fromEntries([...others, ...own]));
    };
    const units = unitsFor(field);
    const unitChoice = units.length > 0 && (
      <select
        aria-label={`Unit of ${label}`}
        value={unit}
        onInput={(event) => choose(field, event.currentTarget.value)}
      >
        <Options choices={plainChoices(units, (!unit && printable(takenUnit)) || "unit")} />
      </select>
    );
    const byHeader = isChosen ? "by its header" : taken ? `as ${taken}` : "not used";
    return (
      <Field
        key={key}
        label={label}
        value={isChosen ? field : BY_HEADER}
        choices={[[BY_HEADER, byHeader], ...plainChoices(FIELDS, "ignore")]}
        beside={unitChoice}
        onChange={choose}
      />
    );
  };
  const lines = Object.entries(map).map(([header, field]) => `${header}=${field}\n`);
  return (
    <>
      <div class="fields whole headers">{headers.map(choice)}</div>
      {lines.length > 0 && (
        <div class="row whole">
          <button type="button" onClick={() => save("columns.txt", lines.join(""))}>
            Save these choices
          </button>
          <button type="button" onClick={() => onChange({})}>
            Clear them
          </button>
          <p class="muted">The command takes the saved file as its column map.</p>
        </div>
      )}
    </>
  );
}
