// Made-up input files for the examples, by file name. They are the same on every run.
type Files = Record<string, string>;

const PRODUCTS: [name: string, category: string, price: number][] = [
  ["kettle", "kitchen", 24.5],
  ["whisk", "kitchen", 3.25],
  ["trowel", "garden", 8],
  ["hose", "garden", 19.75],
  ["lamp", "study", 31],
];
const NAMES = ["Ada", "Bo", "Chidi", "Dagny", "Emre", "Fen", "Gita"];
const PHONES = ["Heron H1", "Heron H2", "Wren Mini", "Kite 9"];

/** Gives a function that picks from lists, and favours their first items. */
function picker(): <T>(choices: readonly T[]) => T {
  let seed = 7;
  return (choices) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return choices[Math.floor((seed / 2_147_483_647) ** 2 * choices.length)];
  };
}

function lines(count: number, lineAt: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `${lineAt(index)}\n`).join("");
}

export function retailSample(): Files {
  const pick = picker();
  const order = (id: number): string => {
    const [product, , price] = pick(PRODUCTS);
    return [id, pick(NAMES), product, id % 400 === 399 ? "some" : pick([1, 2, 3]), price].join(",");
  };
  return {
    "orders.csv": `order,customer,product,quantity,price\n${lines(2000, order)}`,
    // The last product is missing from the catalogue.
    "products.csv": `product,category,price\n${lines(4, (index) => PRODUCTS[index].join(","))}`,
  };
}

export function purchasesSample(): Files {
  const pick = picker();
  const purchase = (id: number): string => {
    const [product, , price] = pick(PRODUCTS);
    return [id, NAMES.indexOf(pick(NAMES)), product, price, pick([1, 2, 3])].join("\t");
  };
  return { "customers.tsv": lines(NAMES.length, (id) => `${id}\t${NAMES[id]}`), "sales.tsv": lines(2000, purchase) };
}

export function proseSample(): Files {
  const pick = picker();
  const animals = ["heron", "otter", "wren", "newt"];
  const sentence = (): string =>
    `The ${pick(animals)} ${pick(["watches", "follows", "doesn't see"])} the ${pick(animals)}.`;
  return { "marsh.txt": lines(2000, sentence) };
}

export function deviceSample(): Files {
  const pick = picker();
  const status = (index: number): string => {
    const time = new Date(Date.UTC(2024, 2, 9) + index * 1000).toISOString().slice(0, 19);
    const line = [
      time,
      pick(PHONES),
      `dev-${index % 90}`,
      pick([90, 55, 8]),
      pick([51.5, 48.9]),
      pick([-0.1, 2.3]),
    ].join(pick([",", "|", "/"]));
    return index % 250 === 0 ? line.slice(0, 30) : line;
  };
  return { "status.txt": lines(2000, status) };
}

export function activationSample(): Files {
  const pick = picker();
  const month = (first: number): string => {
    const activation = (index: number): string =>
      `  <activation>\n    <account>${first + index}</account>\n    <model>${pick(PHONES)}</model>\n  </activation>`;
    return `<activations>\n${lines(100, activation)}</activations>\n`;
  };
  return { "2024-01.xml": month(1000), "2024-02.xml": month(2000), "2024-03.xml": month(3000) };
}

export function webSample(): Files {
  const pick = picker();
  const request = (): string => {
    const client = `192.0.2.${pick([1, 2, 3])} - ${NAMES.indexOf(pick(NAMES))}`;
    return `${client} [09/Mar/2024:10:15:00 +0000] "GET ${pick(["/", "/help.html", "/logo.jpg"])} HTTP/1.1" 200 512`;
  };
  return {
    "monday.log": lines(1000, request),
    "tuesday.log": lines(1000, request),
    "accounts.csv": lines(NAMES.length, (id) => `${id},${NAMES[id]}`),
  };
}
