import js from "@eslint/js";
import globals from "globals";

// ES2021 is all that Safari 15.4 and Firefox 98 parse. early.js must run in any browser at all.
export default [
  js.configs.recommended,
  {
    files: ["assets/*.js"],
    languageOptions: { ecmaVersion: 2021, globals: { ...globals.browser, Plotly: "readonly" } },
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: "AssignmentExpression[left.object.name='window']:not([left.property.name='dash_clientside'])",
          message: "Export it from a module. Nothing global is added or patched.",
        },
      ],
    },
  },
  { files: ["assets/early.js"], languageOptions: { ecmaVersion: 3, sourceType: "script" }, rules: { "no-var": "off" } },
];
