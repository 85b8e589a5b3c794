import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { invalidOption } from "../records/options.js";

interface Tab {
  readonly name: string;
  readonly isHidden: boolean;
}

/** The name of the sheet to read, with a note if the user may have meant another. */
export function chooseSheet(
  workbook: Uint8Array,
  path: string,
  wanted: string | undefined,
): { name: string; notes: string[] } {
  const tabs = tabsOf(workbook);
  const listed = (some: readonly Tab[]): string => some.map(({ name }) => JSON.stringify(name)).join(", ");
  if (wanted !== undefined) {
    const named = tabs.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    const tab = named ?? (/^[1-9]\d*$/.test(wanted) ? tabs.at(Number(wanted) - 1) : undefined);
    if (tab === undefined) throw invalidOption("sheet", wanted, `one of the sheets of ${path}: ${listed(tabs)}`);
    return { name: tab.name, notes: [] };
  }
  const [first = tabs[0], ...others] = tabs.filter(({ isHidden }) => !isHidden);
  const note = `Read the sheet ${listed([first])} of ${path}, and not ${listed(others)}. Set the option \`sheet\` to choose.`;
  return { name: first.name, notes: others.length > 0 ? [note] : [] };
}

const INDEX = "xl/workbook.xml";

/** The library tells the sheets' names only along with all their cells. */
function tabsOf(workbook: Uint8Array): Tab[] {
  const parts = unzipSync(workbook, { filter: ({ name }) => name === INDEX });
  const tabs: Tab[] = [];
  const parser = new SaxesParser({ xmlns: false });
  parser.on("opentag", ({ name, attributes: { name: title, state = "visible" } }) => {
    if (/(?:^|:)sheet$/.test(name)) tabs.push({ name: title, isHidden: state !== "visible" });
  });
  if (INDEX in parts) parser.write(strFromU8(parts[INDEX])).close();
  if (tabs.length === 0) throw new Error("it lists no sheets");
  return tabs;
}
