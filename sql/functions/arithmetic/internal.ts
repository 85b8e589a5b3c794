export { bitwise_and, bitwise_or, bitwise_xor } from "./bitwise.js";
export { add, divide, multiply, subtract } from "./operators.js";
