// Every function that users can name, under its SQL name. One line for each family.
export * from "./conditional/index.js";
