import shared from "../end2end/eslint.config.js";

export default [{ ignores: ["compiled"] }, ...shared];
